package io.reprise.loader.spi;

import io.reprise.core.BadInputException;
import io.reprise.core.RepriseException;
import io.reprise.loader.internal.UserClassLoader;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes objects of a user's own classes, such as a platform, from the jars and folders that they named. */
public final class UserClasspath {
    private final List<Path> entries;
    private @Nullable ClassLoader loader;

    public UserClasspath(List<Path> entries) {
        this.entries = entries;
    }

    /** @throws BadInputException if the class is not there, is not of this kind, or cannot be constructed */
    public <T> T instantiate(String name, Class<T> kind) {
        if (loader == null) {
            loader = new UserClassLoader(Map.of(), entries);
        }
        try {
            final Class<?> type = Class.forName(name, false, loader);
            if (!kind.isAssignableFrom(type) || Modifier.isAbstract(type.getModifiers())) {
                throw new BadInputException(name + " is abstract, or does not implement " + kind.getName());
            }
            final Constructor<? extends T> constructor = type.asSubclass(kind).getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ClassNotFoundException e) {
            throw new BadInputException(
                    "there is no class " + name + "; give its full name, and its jar or folder with --classpath", e);
        } catch (InvocationTargetException | ExceptionInInitializerError e) {
            throw e.getCause() instanceof RepriseException known
                    ? known
                    : new BadInputException(name + " could not be constructed: " + e.getCause(), e);
        } catch (ReflectiveOperationException e) {
            throw new BadInputException(
                    name + " has no constructor that takes nothing; add one, and read settings from the environment",
                    e);
        } catch (LinkageError e) {
            throw new BadInputException(
                    "cannot load " + name + ": " + e + "; check --classpath, and the version of Java that compiled it",
                    e);
        }
    }
}
