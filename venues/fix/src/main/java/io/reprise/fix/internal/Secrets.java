package io.reprise.fix.internal;

import java.util.List;
import java.util.regex.Pattern;

/** Takes user names and passwords out of whatever is logged, journaled or shown. */
public final class Secrets {
    /** RawData, Username, Password and NewPassword. */
    private static final Pattern FIELD = Pattern.compile("(\\x01(?:96|553|554|925)=)[^\\x01]*");

    private final List<String> values;

    Secrets(List<String> values) {
        this.values = List.copyOf(values);
    }

    public String redact(String text) {
        String hidden = FIELD.matcher(text).replaceAll("$1***");
        for (String value : values) {
            hidden = hidden.replace(value, "***");
        }
        return hidden;
    }
}
