package io.reprise.loader.internal;

import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers the class files that a strategy needs, by following the names in their constant pools. */
public final class ClassFiles {
    public static final String FOLDER = "classes/";
    private static final Pattern DESCRIPTOR = Pattern.compile("L([^;<()\\[]+)[;<]");
    private static final String SUFFIX = ".class";

    private ClassFiles() {}

    /** Where a run keeps a class, given by its binary or internal name. */
    public static String pathOf(String className) {
        return FOLDER + className.replace('.', '/') + SUFFIX;
    }

    public static String binaryNameOf(String path) {
        return path.substring(FOLDER.length(), path.lastIndexOf('.')).replace('/', '.');
    }

    /**
     * The user's classes that {@code roots} and {@code home} lead to, by {@link #pathOf path}. A class is the user's if
     * it lies in the same jar or folder as {@code home}, or in any folder and is not Reprise's.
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
                // Only the JDK may define a class under java/.
                final URL url = name.startsWith("java/") || !seen.add(name) ? null : loader.getResource(name + SUFFIX);
                if (url != null && (rootOf(url, name).equals(homeRoot) || isInUserFolder(url, name))) {
                    try (InputStream in = url.openStream()) {
                        final byte[] bytes = in.readAllBytes();
                        files.put(pathOf(name), bytes);
                        names.addAll(namesIn(bytes));
                    }
                }
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read the strategy's classes: " + TextFiles.describe(e), e);
        }
        return files;
    }

    /**
     * In a build or an IDE, Reprise's modules are folders on the user's own class path, so neither class loader nor
     * code source tells them apart. The name does, as every module lies under {@code io.reprise}.
     */
    private static boolean isInUserFolder(URL url, String name) {
        return url.getProtocol().equals("file") && !name.startsWith("io/reprise/");
    }

    /** The jar or folder that holds a class: its URL, less as many segments as its name has. */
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
                case 1 -> {
                    texts[i] = in.readUTF();
                    DESCRIPTOR.matcher(texts[i]).results().forEach(found -> names.add(found.group(1)));
                }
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
        names.removeIf(name -> !name.matches("[\\p{javaJavaIdentifierPart}/]+"));
        return names;
    }
}
