package io.reprise.loader.spi;

import static java.util.Objects.requireNonNull;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import io.reprise.core.StrategyException;
import io.reprise.core.spi.Shell;
import io.reprise.core.spi.TextFiles;
import io.reprise.core.spi.event.RunHeader;
import io.reprise.loader.internal.ClassFiles;
import io.reprise.loader.internal.SourceCompiler;
import io.reprise.loader.internal.UserClassLoader;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Loads a strategy's class, and gathers the files from which a replay can load it again. */
public final class StrategyLoader {
    private StrategyLoader() {}

    /** A class that is already loaded. */
    public static LoadedCode present(Class<? extends Strategy> type) {
        final boolean builtIn = BuiltIns.all().containsValue(type);
        final SortedMap<String, byte[]> files = ClassFiles.reachable(
                type.getClassLoader(), List.of(), type.getName().replace('.', '/'));
        return new LoadedCode(
                builtIn ? BuiltIns.nameOf(type) : type.getSimpleName(), type, new CodeFiles(files, builtIn));
    }

    public static LoadedCode named(String className, List<Path> classpath) {
        final LoadedCode loaded = present(strategyClass(new UserClassLoader(Map.of(), classpath), className));
        addJars(loaded.files().byPath(), classpath);
        return loaded;
    }

    /** The strategy that a source file declares. */
    public static LoadedCode source(Path file, List<Path> classpath) {
        final ClassLoader libraries = new UserClassLoader(Map.of(), classpath);
        final SourceCompiler.Output compiled = SourceCompiler.compile(List.of(file), classpath);
        final ClassLoader loader = new UserClassLoader(compiled.classes(), classpath);
        final Comparator<Class<?>> publicFirst = Comparator.comparing(type -> !Modifier.isPublic(type.getModifiers()));
        final Class<? extends Strategy> type = compiled.declared().stream()
                .<Class<?>>map(name -> load(loader, name))
                .filter(StrategyLoader::isStrategy)
                .min(publicFirst)
                .orElseThrow(
                        () -> new BadInputException(file + " declares no class that extends io.reprise.api.Strategy; `"
                                + Shell.command("new", "NAME") + "` writes one"))
                .asSubclass(Strategy.class);
        final SortedMap<String, byte[]> files = new TreeMap<>(compiled.sources());
        files.putAll(ClassFiles.reachable(libraries, compiled.classes().values(), null));
        compiled.classes().keySet().forEach(name -> files.remove(ClassFiles.pathOf(name)));
        addJars(files, classpath);
        return new LoadedCode(type.getSimpleName(), type, new CodeFiles(files, false));
    }

    /**
     * The code that made a run: the product's own if it is built in, and else what the run's folder keeps.
     *
     * @param libraries jars and folders for what the folder does not keep
     * @throws BadInputException if that is missing, or its hash is not the journal's
     */
    public static LoadedCode kept(Path run, RunHeader header, List<Path> libraries) {
        final Path directory = CodeFiles.directory(run);
        final Class<? extends Strategy> builtIn = BuiltIns.all().get(header.strategy());
        if (builtIn != null && builtIn.getName().equals(header.strategyClass())) {
            return present(builtIn);
        }
        if (!Files.isDirectory(directory)) {
            throw new BadInputException(directory + " is missing, so there is no code for " + header.strategy()
                    + "; give it with --strategy");
        }
        final CodeFiles files = CodeFiles.keptIn(run);
        if (!files.hash().equals(header.codeHash())) {
            throw new BadInputException("the code in " + directory
                    + " has changed, as its hash is not the journal's; to run changed code, name it with --strategy");
        }
        return new LoadedCode(
                header.strategy(), strategyClass(loaderOf(directory, files, libraries), header.strategyClass()), files);
    }

    static Strategy instantiate(Class<? extends Strategy> type) {
        try {
            final Constructor<? extends Strategy> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (InvocationTargetException | ExceptionInInitializerError e) {
            throw new StrategyException(requireNonNull(e.getCause()));
        } catch (ReflectiveOperationException e) {
            throw new BadInputException(
                    type.getName() + " has no constructor that takes nothing; add one, and read settings with arg(...)",
                    e);
        }
    }

    private static ClassLoader loaderOf(Path directory, CodeFiles files, List<Path> libraries) {
        final Map<String, byte[]> classes = new HashMap<>();
        final List<Path> classpath = new ArrayList<>();
        final List<Path> sources = new ArrayList<>();
        files.byPath().forEach((path, bytes) -> {
            if (path.startsWith(ClassFiles.FOLDER)) {
                classes.put(ClassFiles.binaryNameOf(path), bytes);
            } else {
                (path.startsWith(CodeFiles.LIB) ? classpath : sources).add(directory.resolve(path));
            }
        });
        if (!classes.isEmpty()) {
            classpath.add(0, directory.resolve(ClassFiles.FOLDER));
        }
        classpath.addAll(libraries);
        if (!sources.isEmpty()) {
            classes.putAll(SourceCompiler.compile(sources, classpath).classes());
        }
        return new UserClassLoader(classes, classpath);
    }

    private static void addJars(Map<String, byte[]> files, List<Path> classpath) {
        for (int i = 0; i < classpath.size(); i++) {
            final Path entry = classpath.get(i);
            try {
                if (Files.isRegularFile(entry)) {
                    files.put(String.format(Locale.ROOT, "%s%03d.jar", CodeFiles.LIB, i), Files.readAllBytes(entry));
                }
            } catch (IOException e) {
                throw new BadInputException("cannot read " + entry + ": " + TextFiles.describe(e), e);
            }
        }
    }

    static Class<? extends Strategy> strategyClass(ClassLoader loader, String name) {
        final Class<?> type = load(loader, name);
        if (!isStrategy(type)) {
            throw new BadInputException(name + " is abstract, or does not extend io.reprise.api.Strategy");
        }
        return type.asSubclass(Strategy.class);
    }

    private static boolean isStrategy(Class<?> type) {
        return Strategy.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers());
    }

    private static Class<?> load(ClassLoader loader, String name) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException e) {
            throw new BadInputException(
                    "there is no strategy \"" + name + "\"; give a .java file, a class with --classpath, or one of "
                            + String.join(", ", BuiltIns.all().keySet()),
                    e);
        } catch (LinkageError e) {
            throw new BadInputException(
                    "cannot load " + name + ": " + e + "; check --classpath, and the version of Java that compiled it",
                    e);
        }
    }
}
