package io.reprise.fix;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixSettingsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            SocketUseSsl=Y;                :10: SocketUseSsl is no setting
            SocketUseSSL=yes;              :10: SocketUseSSL must be Y or N
            SocketTrustStore=venue.p12;    :10: SocketTrustStore has no effect
            Password=hunter2;              :10: keep the password in an environment variable
            LogonTag=554=hunter2;          :10: keep the password in an environment variable
            Password=${TEST_FIX_UNSET};    :10: set the environment variable TEST_FIX_UNSET
            Symbols=A\00138=9;             :10: the value of Symbols holds a control character
            Symbols=A->X, B->X;            :10: Symbols has B->X
            BeginString=FIX.4.1;           :10: BeginString must be FIX.4.2, FIX.4.4 or FIXT.1.1
            Dialect=nyse;                  :10: Dialect must be one of standard, binance
            Dialect=coinbase;              :2: BeginString must be FIXT.1.1
            Dialect=binance;               :9: Username is missing
            ApiSecret=hunter2;             :10: keep the password in an environment variable
            ApiSecret=${TEST_FIX_SECRET};  :10: ApiSecret has no effect
            MarkShortSales=yes;            :10: MarkShortSales must be Y or N
            ValidateSequenceNumbers=N;     :10: ValidateSequenceNumbers must be Y
            OrderTag=38=1;                 :10: OrderTag must be TAG=VALUE
            OrderTypes=iceberg;            :10: OrderTypes has iceberg
            MarketData=bars;               :9: BarInterval is missing
            Carries=orders;                :10: Carries must give data to one session
            SocketUseSSL1=Y;               :10: SocketUseSSL1 is no setting
            SocketConnectPort=65536;       :10: SocketConnectPort must be from 1 to 65535
            HeartBtInt=0;                  :10: HeartBtInt must be above 0
            Account=U1 # the main one;     :10: a comment would be part of Account
            Account="U1";                  :10: the quotes would be part of Account
            Account=\u0416;                :10: the value of Account must be in ISO 8859-1
            hunter2;                       :10: expected [DEFAULT]
            """)
    void shouldRefuseWrongSettingsByLine(String line, String message) throws IOException {
        final Path file = Files.writeString(folder.resolve("a.cfg"), """
                [DEFAULT]
                BeginString=FIX.4.4
                SenderCompID=A
                TargetCompID=B
                SocketConnectHost=127.0.0.1
                SocketConnectPort=1
                FileStorePath=unused
                Symbols=ABC
                [SESSION]
                """ + line);
        assertThatThrownBy(() -> FixPlatform.of(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + message)
                .hasMessageNotContaining("hunter2");
    }
}
