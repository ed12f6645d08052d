package io.reprise.core.spi.config;

import io.reprise.api.Json;
import io.reprise.core.spi.config.ConfigSection.Rule;
import io.reprise.core.spi.event.StreamInfo;
import io.reprise.core.spi.time.Times;
import io.reprise.core.spi.time.TradingDays;
import io.reprise.core.spi.time.TradingSession;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the configuration says of an instrument. A null is not stated.
 *
 * @param margin for each contract of a future, in its own currency
 * @param currency what it is priced in; the account's if null
 * @param zone of its session and its dates; the data's if null
 */
public record ContractSpec(
        @Nullable BigDecimal tick,
        @Nullable BigDecimal lot,
        BigDecimal multiplier,
        @Nullable BigDecimal margin,
        @Nullable String currency,
        BigDecimal feePerUnit,
        BigDecimal feeRate,
        BigDecimal minFee,
        @Nullable ZoneId zone,
        @Nullable TradingSession session,
        List<Split> splits,
        List<Dividend> dividends) {
    /** Of an instrument that the configuration does not name. Journals rely on these values, so they never change. */
    static final ContractSpec PLAIN = read(new ConfigSection(Json.of(null)));

    private static final BigDecimal MAX_SHARES = BigDecimal.valueOf(1_000_000_000_000L);

    /** From the start of {@code exDate}, each {@code oldShares} are {@code newShares}. */
    public record Split(LocalDate exDate, long newShares, long oldShares) {}

    /** Paid at the start of {@code exDate}, for each unit then held. */
    public record Dividend(LocalDate exDate, BigDecimal amount) {}

    static ContractSpec read(ConfigSection in) {
        return new ContractSpec(
                in.number("tick", Rule.POSITIVE),
                in.number("lot", Rule.POSITIVE),
                in.number("multiplier", Rule.POSITIVE, 1),
                in.number("margin", Rule.POSITIVE),
                Config.currency(in),
                in.number("feePerUnit", Rule.ANY, 0),
                in.number("feeRate", Rule.RATE, 0),
                in.number("minFee", Rule.NOT_NEGATIVE, 0),
                in.text("zone", "a time zone, such as America/Chicago", ZoneId::of),
                in.text("session", "local hours, such as 08:30-15:00", TradingSession::parse),
                in.sections("splits").stream().map(ContractSpec::split).toList(),
                in.sections("dividends").stream().map(ContractSpec::dividend).toList());
    }

    /** The instrument's calendar. */
    public TradingDays days(StreamInfo stream) {
        return new TradingDays(zone == null ? stream.zone() : zone, session);
    }

    /** The dates of a stream's records. Daily ones keep their data's zone, unless they are bars that a session moves. */
    public TradingDays recordDays(StreamInfo stream) {
        return new TradingDays(recordZone(stream), keepsOwnDates(stream) ? null : session);
    }

    ZoneId recordZone(StreamInfo stream) {
        return zone == null || keepsOwnDates(stream) ? stream.zone() : zone;
    }

    private boolean keepsOwnDates(StreamInfo stream) {
        return stream.isDaily() && (session == null || !stream.has(StreamInfo.Content.BARS));
    }

    private static Split split(ConfigSection in) {
        final LocalDate exDate = exDate(in);
        return required(in, "ratio", "new shares for old, such as 2 or \"3:2\"", text -> {
            final String[] parts = text.split(":", 2);
            final BigDecimal newShares = new BigDecimal(parts[0].strip());
            final BigDecimal oldShares = parts.length == 2 ? new BigDecimal(parts[1].strip()) : BigDecimal.ONE;
            final int places = Math.max(0, Math.max(newShares.scale(), oldShares.scale()));
            return newShares.min(oldShares).signum() > 0
                            && newShares.max(oldShares).compareTo(MAX_SHARES) < 0
                            && places <= 6
                    ? new Split(
                            exDate,
                            newShares.movePointRight(places).longValueExact(),
                            oldShares.movePointRight(places).longValueExact())
                    : null;
        });
    }

    private static Dividend dividend(ConfigSection in) {
        final LocalDate exDate = exDate(in);
        final BigDecimal amount = in.number("amount", Rule.POSITIVE);
        if (amount == null) {
            throw in.raw("amount").mustBe(Rule.POSITIVE.description());
        }
        return new Dividend(exDate, amount);
    }

    private static LocalDate exDate(ConfigSection in) {
        return required(
                in,
                "exDate",
                "a date, such as 2024-01-02",
                text -> LocalDate.ofInstant(Times.instant(Times.parseFrom(text)), ZoneOffset.UTC));
    }

    private static <T> T required(ConfigSection in, String key, String form, Function<String, @Nullable T> parser) {
        final T value = in.text(key, form, parser);
        if (value == null) {
            throw in.raw(key).mustBe(form);
        }
        return value;
    }
}
