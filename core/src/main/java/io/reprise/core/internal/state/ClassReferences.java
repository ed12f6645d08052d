package io.reprise.core.internal.state;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * What a class file's constant pool refers to, by binary name. Its layout is in section 4.4 of the JVM specification.
 *
 * @param named every class that it mentions, even in a signature
 * @param used the classes whose members it uses, each with the names of those members
 */
record ClassReferences(Set<String> named, Map<String, Set<String>> used) {
    private static final Pattern DESCRIPTOR = Pattern.compile("L([\\p{javaJavaIdentifierPart}.]+)[;<]");
    private static final int UTF8 = 1;
    private static final int CLASS = 7;
    private static final int FIELD = 9;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;

    /** Loads no class. A class whose file cannot be found refers to nothing. */
    static ClassReferences of(ClassLoader loader, String name) {
        final ClassReferences references = new ClassReferences(new TreeSet<>(), new TreeMap<>());
        try (InputStream file = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (file != null) {
                references.read(new DataInputStream(new ByteArrayInputStream(file.readAllBytes())));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return references;
    }

    private void read(DataInputStream in) throws IOException {
        in.skipNBytes(8);
        final int count = in.readUnsignedShort();
        final String[] texts = new String[count];
        final int[] tags = new int[count];
        final int[] first = new int[count];
        final int[] second = new int[count];
        for (int i = 1; i < count; i++) {
            tags[i] = in.readUnsignedByte();
            switch (tags[i]) {
                case UTF8 -> texts[i] = in.readUTF().replace('/', '.');
                case CLASS, 8, 16, 19, 20 -> first[i] = in.readUnsignedShort();
                case 15 -> in.skipNBytes(3);
                case 5, 6 -> {
                    in.skipNBytes(8);
                    i++;
                }
                default -> {
                    first[i] = in.readUnsignedShort();
                    second[i] = in.readUnsignedShort();
                }
            }
        }
        for (int i = 1; i < count; i++) {
            switch (tags[i]) {
                case UTF8 -> DESCRIPTOR.matcher(texts[i]).results().forEach(found -> named.add(found.group(1)));
                case CLASS -> named.add(texts[first[i]]);
                case FIELD, METHOD, INTERFACE_METHOD ->
                    used.computeIfAbsent(texts[first[first[i]]], owner -> new TreeSet<>())
                            .add(texts[first[second[i]]]);
                default -> {}
            }
        }
        named.removeIf(name -> name.startsWith("["));
    }
}
