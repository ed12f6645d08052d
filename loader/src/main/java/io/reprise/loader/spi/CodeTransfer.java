package io.reprise.loader.spi;

import io.reprise.api.Strategy;
import io.reprise.loader.internal.ClassFiles;
import io.reprise.loader.internal.UserClassLoader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A strategy's classes and jars as bytes, for a JVM that has neither its files nor a compiler. */
public final class CodeTransfer {
    private CodeTransfer() {}

    public static void write(LoadedCode code, DataOutputStream out) throws IOException {
        final Map<String, byte[]> files = new TreeMap<>(code.files().byPath());
        if (code.type().getClassLoader() instanceof UserClassLoader loader) {
            loader.classes().forEach((name, bytes) -> files.put(ClassFiles.pathOf(name), bytes));
        }
        files.keySet().removeIf(path -> !path.startsWith(ClassFiles.FOLDER) && !path.startsWith(CodeFiles.LIB));
        out.writeUTF(code.name());
        out.writeUTF(code.type().getName());
        out.writeInt(files.size());
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            out.writeUTF(file.getKey());
            out.writeInt(file.getValue().length);
            out.write(file.getValue());
        }
    }

    /** @param scratch a folder for the jars */
    public static LoadedCode read(DataInputStream in, Path scratch) throws IOException {
        final String name = in.readUTF();
        final String type = in.readUTF();
        final Map<String, byte[]> classes = new HashMap<>();
        final List<Path> jars = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            final String path = in.readUTF();
            final byte[] bytes = new byte[in.readInt()];
            in.readFully(bytes);
            if (path.startsWith(CodeFiles.LIB)) {
                jars.add(Files.write(Files.createTempFile(scratch, "strategy", ".jar"), bytes));
            } else if (!isProduct(path.substring(ClassFiles.FOLDER.length()))) {
                classes.put(ClassFiles.binaryNameOf(path), bytes);
            }
        }
        return new LoadedCode(
                name,
                StrategyLoader.strategyClass(new UserClassLoader(classes, jars), type),
                new CodeFiles(new TreeMap<>(), false));
    }

    /** A strategy that shares a jar with Reprise brings Reprise's classes along, and they must not be defined twice. */
    private static boolean isProduct(String resource) {
        return Strategy.class.getClassLoader().getResource(resource) != null;
    }
}
