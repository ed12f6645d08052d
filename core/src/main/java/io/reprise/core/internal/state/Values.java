package io.reprise.core.internal.state;

import io.reprise.api.Json;
import io.reprise.core.spi.state.StateException;
import io.reprise.core.spi.time.ZoneClock;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The immutable things that are saved by what they say, and have no identity. Each is a tag and then its contents. A
 * tag is a place in one of the two lists below, so those only ever grow at their ends.
 */
final class Values {
    private static final int NULL = 0;
    private static final int ENUM = 1;
    private static final int CLASS = 2;
    private static final int CONSTANT = 3;
    private static final int FIRST_CODEC = 4;

    private record Codec<T>(Class<T> type, BiConsumer<StateWriter, T> writer, Function<StateReader, T> reader) {
        void write(StateWriter out, Object value) {
            writer.accept(out, type.cast(value));
        }
    }

    private static final List<Codec<?>> CODECS = List.of(
            new Codec<>(Long.class, StateWriter::number, StateReader::number),
            new Codec<>(Integer.class, (out, value) -> out.number(value), StateReader::integer),
            new Codec<>(Double.class, StateWriter::real, StateReader::real),
            new Codec<>(Boolean.class, (out, value) -> out.number(value ? 1 : 0), in -> in.number() != 0),
            new Codec<>(String.class, StateWriter::text, StateReader::text),
            new Codec<>(Packed.class, (out, value) -> value.write(out), Packed::read),
            new Codec<>(Float.class, (out, value) -> out.real(value), in -> (float) in.real()),
            new Codec<>(Short.class, (out, value) -> out.number(value), in -> (short) in.number()),
            new Codec<>(Byte.class, (out, value) -> out.number(value), in -> (byte) in.number()),
            new Codec<>(Character.class, (out, value) -> out.number(value), in -> (char) in.number()),
            new Codec<>(
                    BigInteger.class, (out, value) -> out.bytes(value.toByteArray()), in -> new BigInteger(in.bytes())),
            new Codec<>(BigDecimal.class, Values::writeDecimal, Values::readDecimal),
            new Codec<>(Json.class, SavedJson::write, SavedJson::read),
            new Codec<>(
                    Instant.class,
                    (out, value) -> pair(out, value.getEpochSecond(), value.getNano()),
                    in -> Instant.ofEpochSecond(in.number(), in.number())),
            new Codec<>(
                    Duration.class,
                    (out, value) -> pair(out, value.getSeconds(), value.getNano()),
                    in -> Duration.ofSeconds(in.number(), in.number())),
            new Codec<>(
                    LocalDate.class,
                    (out, value) -> out.number(value.toEpochDay()),
                    in -> LocalDate.ofEpochDay(in.number())),
            new Codec<>(
                    LocalTime.class,
                    (out, value) -> out.number(value.toNanoOfDay()),
                    in -> LocalTime.ofNanoOfDay(in.number())),
            new Codec<>(Year.class, (out, value) -> out.number(value.getValue()), in -> Year.of(in.integer())),
            new Codec<>(
                    YearMonth.class,
                    (out, value) -> pair(out, value.getYear(), value.getMonthValue()),
                    in -> YearMonth.of(in.integer(), in.integer())),
            text(LocalDateTime.class, LocalDateTime::parse),
            text(ZonedDateTime.class, ZonedDateTime::parse),
            text(OffsetDateTime.class, OffsetDateTime::parse),
            text(OffsetTime.class, OffsetTime::parse),
            text(MonthDay.class, MonthDay::parse),
            text(Period.class, Period::parse),
            text(ZoneId.class, ZoneId::of),
            text(UUID.class, UUID::fromString),
            text(MathContext.class, MathContext::new),
            text(Currency.class, Currency::getInstance),
            new Codec<>(
                    ZoneClock.class,
                    (out, value) -> out.text(value.zone().getId()),
                    in -> ZoneClock.of(ZoneId.of(in.text()))),
            new Codec<>(
                    OptionalInt.class,
                    (out, value) -> out.number(value.orElseThrow()),
                    in -> OptionalInt.of(in.integer())),
            new Codec<>(
                    OptionalLong.class,
                    (out, value) -> out.number(value.orElseThrow()),
                    in -> OptionalLong.of(in.number())),
            new Codec<>(
                    OptionalDouble.class,
                    (out, value) -> out.real(value.orElseThrow()),
                    in -> OptionalDouble.of(in.real())),
            new Codec<>(
                    KeyOrder.Hint.class,
                    (out, value) -> value.places().write(out),
                    in -> new KeyOrder.Hint(Packed.read(in))));

    /** The JDK has one of each. The standard streams come first, since a process may replace them. */
    private static final List<Supplier<Object>> CONSTANTS = List.of(
            () -> System.out,
            () -> System.err,
            List::of,
            Set::of,
            Map::of,
            () -> Stream.of().toList(),
            Collections::emptyList,
            Collections::emptySet,
            Collections::emptyMap,
            Collections::emptyIterator,
            Collections::reverseOrder,
            Comparator::<String>naturalOrder,
            () -> String.CASE_INSENSITIVE_ORDER,
            Optional::empty,
            OptionalInt::empty,
            OptionalLong::empty,
            OptionalDouble::empty);

    private static final Map<Class<?>, Integer> TAGS = new HashMap<>();
    private static final IdentityHashMap<Object, Integer> PLACES = new IdentityHashMap<>();

    static {
        for (int i = 0; i < CODECS.size(); i++) {
            TAGS.put(CODECS.get(i).type(), FIRST_CODEC + i);
        }
        for (int i = 2; i < CONSTANTS.size(); i++) {
            PLACES.putIfAbsent(CONSTANTS.get(i).get(), i);
        }
    }

    private Values() {}

    static Stream<Class<?>> types() {
        return CODECS.stream().map(Codec::type);
    }

    static boolean isType(Class<?> type) {
        return TAGS.containsKey(type);
    }

    static boolean isValue(@Nullable Object object) {
        return object == null
                || object instanceof Long
                || object instanceof Integer
                || object instanceof Boolean
                || tagOf(object) >= 0;
    }

    /** Whether its hash code may differ from one process to the next. */
    static boolean hashesByIdentity(Object value) {
        return tagOf(value) < FIRST_CODEC
                || value instanceof Currency
                || value instanceof MathContext
                || value instanceof ZoneClock;
    }

    static boolean same(@Nullable Object a, @Nullable Object b) {
        return Objects.equals(a, b) && (!(a instanceof Json) || a.toString().equals(String.valueOf(b)));
    }

    static void write(StateWriter out, @Nullable Object value, SavedClasses classes) {
        if (value == null) {
            out.number(NULL);
            return;
        }
        final int tag = tagOf(value);
        out.number(tag);
        if (tag == CONSTANT) {
            out.number(placeOf(value));
        } else if (value instanceof Enum<?> constant) {
            out.text(classes.nameToSave(constant.getDeclaringClass()));
            out.text(constant.name());
        } else if (value instanceof Class<?> type) {
            out.text(classes.nameToSave(type));
        } else {
            CODECS.get(tag - FIRST_CODEC).write(out, value);
        }
    }

    static @Nullable Object read(StateReader in, int tag, SavedClasses classes) {
        return switch (tag) {
            case NULL -> null;
            case ENUM -> constant(classes.named(in.text()), in.text());
            case CLASS -> classes.named(in.text());
            case CONSTANT -> CONSTANTS.get(in.integer()).get();
            default -> CODECS.get(tag - FIRST_CODEC).reader().apply(in);
        };
    }

    private static int tagOf(Object object) {
        if (placeOf(object) >= 0) {
            return CONSTANT;
        } else if (object instanceof Enum<?>) {
            return ENUM;
        } else if (object instanceof Class<?>) {
            return CLASS;
        }
        return TAGS.getOrDefault(object instanceof ZoneId ? ZoneId.class : object.getClass(), -1);
    }

    @SuppressWarnings("ReferenceEquality")
    private static int placeOf(Object object) {
        if (object instanceof Number || object instanceof String) {
            return -1;
        }
        return object == System.out ? 0 : object == System.err ? 1 : PLACES.getOrDefault(object, -1);
    }

    private static Object constant(Class<?> type, String name) {
        for (Object constant : type.getEnumConstants()) {
            if (((Enum<?>) constant).name().equals(name)) {
                return constant;
            }
        }
        throw new StateException(
                "the saved state has the constant " + type.getName() + "." + name + ", which no longer exists");
    }

    private static <T> Codec<T> text(Class<T> type, Function<String, T> parser) {
        return new Codec<>(type, (out, value) -> out.text(String.valueOf(value)), in -> parser.apply(in.text()));
    }

    private static void pair(StateWriter out, long first, long second) {
        out.number(first);
        out.number(second);
    }

    static BigDecimal readDecimal(StateReader in) {
        return new BigDecimal(new BigInteger(in.bytes()), in.integer());
    }

    static void writeDecimal(StateWriter out, BigDecimal value) {
        out.bytes(value.unscaledValue().toByteArray());
        out.number(value.scale());
    }
}
