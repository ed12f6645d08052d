package io.reprise.core.spi;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.zone.ZoneRulesProvider;
import java.util.Properties;

/** Facts about this build. */
public final class Product {
    private Product() {}

    public static String version() {
        try (InputStream in = requireNonNull(Product.class.getResourceAsStream("product.properties"))) {
            final Properties properties = new Properties();
            properties.load(in);
            return requireNonNull(properties.getProperty("version"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The version of the JDK's time-zone database, such as {@code 2025a}. */
    public static String zoneRulesVersion() {
        return ZoneRulesProvider.getVersions("Europe/London").lastKey();
    }
}
