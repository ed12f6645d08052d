package io.reprise.loader.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jdi.Location;
import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.spi.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Compiles a source file in memory, with whichever of the files beside it that it refers to. */
public final class SourceCompiler {
    private static final int MAX_SOURCE_BYTES = 8 << 20;
    private static final int MAX_ERRORS_SHOWN = 5;

    private SourceCompiler() {}

    /**
     * @param sources the text of each file that was used, by its name
     * @param classes by binary name
     * @param declared the top-level classes of the first file that was asked for
     */
    public record Output(SortedMap<String, byte[]> sources, Map<String, byte[]> classes, List<String> declared) {}

    /** @throws BadInputException with a {@code File.java:LINE} for each error */
    public static Output compile(List<Path> paths, List<Path> classpath) {
        final List<SourceFile> sources = paths.stream().map(SourceFile::new).toList();
        final SourceFile main = sources.get(0);
        final Path file = main.file;
        final String text = main.getCharContent(false);
        final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new BadInputException(
                    "compiling " + file + " needs a JDK, and this Java has no compiler; point JAVA_HOME at a JDK");
        }
        final DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        final Matcher declaration =
                Pattern.compile("(?m)^\\s*package\\s+([\\w.]+)\\s*;").matcher(text);
        try (StandardJavaFileManager standard = javac.getStandardFileManager(problems, Locale.ROOT, UTF_8)) {
            standard.setLocationFromPaths(StandardLocation.CLASS_PATH, withProduct(classpath));
            standard.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
            final InMemoryFileManager files =
                    new InMemoryFileManager(standard, main, declaration.find() ? declaration.group(1) : "");
            final List<String> options = List.of("-g", "-proc:none", "-Xprefer:source", "-nowarn");
            if (!javac.getTask(Writer.nullWriter(), files, problems, options, null, sources)
                    .call()) {
                throw new BadInputException(describe(file, problems));
            }
            return files.output;
        } catch (RuntimeException e) {
            // The compiler wraps an exception from reading a neighbouring source file.
            throw e.getCause() instanceof BadInputException unreadable ? unreadable : e;
        } catch (IOException e) {
            throw new BadInputException("cannot compile " + file + ": " + TextFiles.describe(e), e);
        }
    }

    /** The strategy API, and not all of the class path, which would take the compiler far longer to open. */
    private static List<Path> withProduct(List<Path> classpath) {
        final List<Path> all = new ArrayList<>();
        for (Class<?> part : List.of(Strategy.class, Nullable.class, DirectBuffer.class)) {
            try {
                all.add(Path.of(
                        part.getProtectionDomain().getCodeSource().getLocation().toURI()));
            } catch (URISyntaxException e) {
                throw new IllegalStateException(e);
            }
        }
        all.addAll(classpath);
        return all;
    }

    private static String describe(Path file, DiagnosticCollector<JavaFileObject> problems) {
        final String errors = problems.getDiagnostics().stream()
                .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
                .limit(MAX_ERRORS_SHOWN)
                .map(problem -> (problem.getSource() == null
                                ? file
                                : problem.getSource().getName() + ":" + problem.getLineNumber())
                        + ": "
                        + problem.getMessage(Locale.ROOT)
                                .replaceAll("\\s*\n\\s*", "; ")
                                .replaceAll(" +", " "))
                .collect(Collectors.joining("\n"));
        return errors.isEmpty() ? file + " does not compile" : errors;
    }

    /** A source file in any Unicode encoding. */
    private static final class SourceFile extends SimpleJavaFileObject {
        private final Path file;
        private @Nullable String text;

        SourceFile(Path file) {
            super(file.toUri(), Kind.SOURCE);
            this.file = file;
        }

        @Override
        public String getName() {
            return file.toString();
        }

        @Override
        public String getCharContent(boolean ignoreEncodingErrors) {
            if (text == null) {
                text = TextFiles.read(file, MAX_SOURCE_BYTES);
            }
            return text;
        }

        /** A copy saved as "Mine (2).java" still compiles, as it does with the java launcher. */
        @Override
        public boolean isNameCompatible(String simpleName, Kind kind) {
            return kind == Kind.SOURCE && !simpleName.contains("-");
        }

        String stem() {
            return file.getFileName().toString().replaceFirst("(?i)\\.java$", "");
        }
    }

    /** Offers the main file's neighbours as its package, and keeps what the compiler writes. */
    private static final class InMemoryFileManager extends ForwardingJavaFileManager<JavaFileManager> {
        private final Output output = new Output(new TreeMap<>(), new TreeMap<>(), new ArrayList<>());
        private final SourceFile main;
        private final String packageName;

        InMemoryFileManager(JavaFileManager standard, SourceFile main, String packageName) {
            super(standard);
            this.main = main;
            this.packageName = packageName;
        }

        @Override
        public Iterable<JavaFileObject> list(
                Location location, String name, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
            if (location != StandardLocation.SOURCE_PATH || !name.equals(packageName)) {
                return super.list(location, name, kinds, recurse);
            }
            final List<JavaFileObject> neighbours = new ArrayList<>();
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(main.file.toAbsolutePath().resolveSibling("."), "*.java")) {
                files.forEach(file -> neighbours.add(new SourceFile(main.file.resolveSibling(file.getFileName()))));
            }
            return neighbours;
        }

        @Override
        public String inferBinaryName(Location location, JavaFileObject file) {
            if (file instanceof SourceFile source) {
                return packageName.isEmpty() ? source.stem() : packageName + "." + source.stem();
            }
            return super.inferBinaryName(location, file);
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject origin) {
            final SourceFile source = (SourceFile) origin;
            output.sources.put(
                    source.stem() + ".java", source.getCharContent(false).getBytes(UTF_8));
            if (source == main && !name.contains("$")) {
                output.declared.add(name);
            }
            return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return new ByteArrayOutputStream() {
                        @Override
                        public void close() {
                            output.classes.put(name, toByteArray());
                        }
                    };
                }
            };
        }
    }
}
