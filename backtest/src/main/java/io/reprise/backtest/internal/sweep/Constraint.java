package io.reprise.backtest.internal.sweep;

import io.reprise.api.Json;
import io.reprise.core.BadInputException;
import io.reprise.report.spi.html.Figures;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A comparison of two sums of products of arguments and numbers, in exact arithmetic. Quoted text can be compared too. */
final class Constraint implements Predicate<Function<String, Json>> {
    private static final int MAX_LENGTH = 500;
    private static final Pattern TOKEN = Pattern.compile(
            "\\s*([<>=!]=|[-+*<>=]|\\d+(?:\\.\\d+)?|\\.\\d+|[\\p{L}_][\\p{L}\\d_.]*|\"[^\"]*\"|'[^']*')\\s*");
    private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "=", "==", "!=");

    private final Deque<String> tokens = new ArrayDeque<>();
    private final String text;
    private final Collection<String> names;
    private final Term left;
    private final String comparison;
    private final Term right;

    private interface Term {
        Json of(Function<String, Json> arguments);
    }

    Constraint(String text, Collection<String> names) {
        this.text = text;
        this.names = names;
        final Matcher token = TOKEN.matcher(text);
        for (int at = 0; at < text.length(); at = token.end()) {
            if (text.length() > MAX_LENGTH || !token.region(at, text.length()).lookingAt()) {
                throw malformed();
            }
            tokens.add(token.group(1));
        }
        left = sum();
        comparison = next();
        right = sum();
        if (!COMPARISONS.contains(comparison) || !tokens.isEmpty()) {
            throw malformed();
        }
    }

    @Override
    public boolean test(Function<String, Json> arguments) {
        final Json a = left.of(arguments);
        final Json b = right.of(arguments);
        return switch (comparison) {
            case "<" -> number(a).compareTo(number(b)) < 0;
            case "<=" -> number(a).compareTo(number(b)) <= 0;
            case ">" -> number(a).compareTo(number(b)) > 0;
            case ">=" -> number(a).compareTo(number(b)) >= 0;
            case "!=" -> !a.equals(b);
            default -> a.equals(b);
        };
    }

    private Term sum() {
        Term sum = product();
        while ("+".equals(tokens.peek()) || "-".equals(tokens.peek())) {
            final boolean plus = next().equals("+");
            sum = combine(sum, product(), plus ? BigDecimal::add : BigDecimal::subtract);
        }
        return sum;
    }

    private Term product() {
        Term product = operand();
        while ("*".equals(tokens.peek())) {
            next();
            product = combine(product, operand(), BigDecimal::multiply);
        }
        return product;
    }

    private Term operand() {
        final String token = next();
        final char first = token.charAt(0);
        if (first == '-') {
            return combine(constant(0), operand(), BigDecimal::subtract);
        }
        if (first == '"' || first == '\'') {
            return constant(token.substring(1, token.length() - 1));
        }
        if (first == '.' || Character.isDigit(first)) {
            return constant(new BigDecimal(token));
        }
        if (token.equals("true") || token.equals("false")) {
            return constant(token.equals("true"));
        }
        if (names.contains(token)) {
            return arguments -> arguments.apply(token);
        }
        throw Character.isLetter(first)
                ? wrong("names " + token + ", but the arguments are " + String.join(", ", names))
                : malformed();
    }

    private static Term constant(Object value) {
        final Json json = Json.of(value);
        return arguments -> json;
    }

    private Term combine(Term a, Term b, BinaryOperator<BigDecimal> operator) {
        return arguments -> Json.of(operator.apply(number(a.of(arguments)), number(b.of(arguments))));
    }

    private BigDecimal number(Json value) {
        if (!value.isNumber()) {
            throw wrong("needs numbers, and " + value + " is not one");
        }
        return value.asDecimal();
    }

    private String next() {
        if (tokens.isEmpty()) {
            throw malformed();
        }
        return tokens.remove();
    }

    private BadInputException malformed() {
        return wrong(
                "is not one comparison of arguments and numbers with + - *; write it as fast<slow or 2*fast<=slow");
    }

    private BadInputException wrong(String problem) {
        return new BadInputException("the constraint \"" + Figures.clip(text, 80) + "\" " + problem);
    }
}
