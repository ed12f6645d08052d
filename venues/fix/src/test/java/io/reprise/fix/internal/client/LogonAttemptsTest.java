package io.reprise.fix.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import quickfix.Message;

class LogonAttemptsTest {
    private final LogonAttempts attempts = new LogonAttempts(5);

    @Test
    void shouldGiveUpAtTheThirdFailureOfAnyKindBeforeTheFirstLogon() {
        assertThat(List.of(attempts.onDisconnect(), attempts.onDisconnect(), attempts.onDisconnect()))
                .containsExactly(true, true, false);
    }

    @ParameterizedTest
    @CsvSource({
        "58, Invalid username or password, false",
        "58, Authentication failed, false",
        "58, Your account is locked, false",
        "1409, 5, false",
        "25016, -1022, false",
        "1409, 7, true",
        "58, Down for maintenance, true",
        "58, Authentication failed; try again later, true",
        "58, Invalid sequence number, true"
    })
    void shouldGiveUpAfterALogonOnlyForAPlainRefusalOfTheCredentials(int tag, String value, boolean triesAgain) {
        attempts.onLogon();
        attempts.onDisconnect();
        final Message logout = new Message();
        logout.setString(tag, value);
        final List<Boolean> answers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            attempts.onRefusal(new QuickFixFields(logout));
            answers.add(attempts.onDisconnect());
        }
        assertThat(answers).containsExactly(true, true, triesAgain);
    }

    @Test
    void shouldWaitLongerUntilASessionHasLasted() {
        attempts.onLogon();
        final List<Integer> waits = new ArrayList<>();
        for (int i = 0; i < 14; i++) {
            attempts.onDisconnect();
            waits.add(attempts.backOffSeconds());
        }
        assertThat(waits).containsExactly(0, 0, 0, 10, 10, 10, 20, 20, 20, 40, 40, 40, 60, 60);
        attempts.onLogon();
        for (int second = 0; second < 10; second++) {
            attempts.onSecond();
        }
        attempts.onDisconnect();
        assertThat(attempts.backOffSeconds()).isZero();
    }
}
