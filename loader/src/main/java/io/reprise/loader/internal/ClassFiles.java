package io.reprise.loader.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import io.reprise.loader.spi.CodeFiles;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers the class files that a strategy needs, by following the names in their constant pools. */
public final class ClassFiles {
    private static final Pattern DESCRIPTOR = Pattern.compile("L([^;<()\\[]+)[;<]");
    private static final String SUFFIX = ".class";

    private ClassFiles() {}

    /**
     * The classes that these lead to and that are the user's own: those in the same place as {@code home}, and those in
     * any folder. The JDK, Reprise and other jars are left out.
     *
     * @param home an internal name, such as {@code com/acme/Mine}
     */
    public static SortedMap<String, byte[]> reachable(
            ClassLoader loader, Collection<byte[]> roots, @Nullable String home) {
        final URL homeUrl = home == null ? null : loader.getResource(home + SUFFIX);
        final String homeRoot = homeUrl == null || home == null ? null : rootOf(homeUrl, home);
        final SortedMap<String, byte[]> files = new TreeMap<>();
        final Set<String> seen = new HashSet<>();
        final Deque<String> names = new ArrayDeque<>(home == null ? List.of() : List.of(home));
        try {
            for (byte[] root : roots) {
                names.addAll(namesIn(root));
            }
            while (!names.isEmpty()) {
                final String name = names.remove();
                final URL url = name.startsWith("java/") || !seen.add(name) ? null : loader.getResource(name + SUFFIX);
                if (url != null
                        && (rootOf(url, name).equals(homeRoot)
                                || (url.getProtocol().equals("file") && !name.startsWith("io/reprise/")))) {
                    try (InputStream in = url.openStream()) {
                        final byte[] bytes = in.readAllBytes();
                        files.put(CodeFiles.CLASSES + name + SUFFIX, bytes);
                        names.addAll(namesIn(bytes));
                    }
                }
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read the strategy's classes: " + TextFiles.describe(e), e);
        }
        return files;
    }

    /** The jar or folder: the URL less as many segments as the name has. */
    private static String rootOf(URL url, String name) {
        String root = url.toString();
        for (long segments = name.chars().filter(c -> c == '/').count(); segments >= 0; segments--) {
            root = root.substring(0, root.lastIndexOf('/'));
        }
        return root;
    }

    /** The constant pool's layout is in section 4.4 of the JVM specification. */
    private static List<String> namesIn(byte[] classFile) throws IOException {
        final DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
        in.skipNBytes(8);
        final String[] texts = new String[in.readUnsignedShort()];
        final List<Integer> classes = new ArrayList<>();
        final List<String> names = new ArrayList<>();
        for (int i = 1; i < texts.length; i++) {
            switch (in.readUnsignedByte()) {
                case 1 -> texts[i] = in.readUTF();
                case 7 -> classes.add(in.readUnsignedShort());
                case 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 5, 6 -> {
                    in.skipNBytes(8);
                    i++;
                }
                default -> in.skipNBytes(4);
            }
        }
        classes.forEach(index -> names.add(texts[index]));
        Arrays.stream(texts)
                .filter(Objects::nonNull)
                .forEach(text -> DESCRIPTOR.matcher(text).results().forEach(found -> names.add(found.group(1))));
        names.removeIf(name -> !name.matches("[\\p{javaJavaIdentifierPart}/]+"));
        return names;
    }
}
