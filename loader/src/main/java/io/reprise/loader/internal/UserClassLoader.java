package io.reprise.loader.internal;

import io.reprise.api.Strategy;
import io.reprise.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Loads a user's classes: those given as bytes before any other, so that a replay runs the code that was kept. */
public final class UserClassLoader extends URLClassLoader {
    private final Map<String, byte[]> classes;

    /** @param classes by binary name */
    public UserClassLoader(Map<String, byte[]> classes, List<Path> classpath) {
        super(classpath.stream().map(UserClassLoader::urlOf).toArray(URL[]::new), Strategy.class.getClassLoader());
        this.classes = classes;
    }

    /** Whether a class, by its internal name, is this loader's own and not its parent's. */
    public boolean has(String name) {
        return classes.containsKey(name.replace('/', '.')) || findResource(name + ".class") != null;
    }

    public Map<String, byte[]> classes() {
        return classes;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        final byte[] bytes = classes.get(name);
        if (bytes == null) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            final Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
        }
    }

    /** Serves the given bytes first here too, so that the determinism check reads the class that really runs. */
    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
        final byte[] bytes = classes.get(name.replaceFirst("\\.class$", "").replace('/', '.'));
        return bytes == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(bytes);
    }

    private static URL urlOf(Path entry) {
        if (!Files.exists(entry)) {
            throw new BadInputException("the class path names " + entry + ", and there is no such jar or folder");
        }
        try {
            return entry.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new BadInputException("the class path cannot hold " + entry, e);
        }
    }
}
