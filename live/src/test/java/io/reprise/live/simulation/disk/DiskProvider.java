package io.reprise.live.simulation.disk;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What {@link java.nio.file.Files} calls for a {@link DiskPath}. */
final class DiskProvider extends FileSystemProvider {
    private record Attributes(boolean isDirectory, long size, Object fileKey) implements BasicFileAttributes {
        @Override
        public boolean isRegularFile() {
            return !isDirectory;
        }

        @Override
        public boolean isSymbolicLink() {
            return false;
        }

        @Override
        public boolean isOther() {
            return false;
        }

        @Override
        public FileTime creationTime() {
            return FileTime.fromMillis(0);
        }

        @Override
        public FileTime lastModifiedTime() {
            return creationTime();
        }

        @Override
        public FileTime lastAccessTime() {
            return creationTime();
        }
    }

    private record Entries(List<Path> paths) implements DirectoryStream<Path> {
        @Override
        public Iterator<Path> iterator() {
            return paths.iterator();
        }

        @Override
        public void close() {}
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        DiskPath file = (DiskPath) path;
        file.mount().user.beforeOpen();
        boolean writes = options.contains(StandardOpenOption.WRITE);
        if (options.contains(StandardOpenOption.APPEND)) {
            throw new UnsupportedOperationException();
        }
        if (options.contains(StandardOpenOption.CREATE_NEW)
                || (options.contains(StandardOpenOption.CREATE) && file.mount().find(file) == null)) {
            create(file, new DiskFile());
        }
        FileChannel channel = new DiskChannel(file, file.mount().require(file), writes);
        return writes && options.contains(StandardOpenOption.TRUNCATE_EXISTING) ? channel.truncate(0) : channel;
    }

    @Override
    public FileChannel newByteChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        return newFileChannel(path, options, attributes);
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path path, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        if (!(nodeOf(path) instanceof DiskFolder folder)) {
            throw new NotDirectoryException(path.toString());
        }
        List<Path> paths = new ArrayList<>();
        for (String name : folder.names()) {
            Path entry = path.resolve(name);
            if (filter.accept(entry)) {
                paths.add(entry);
            }
        }
        return new Entries(paths);
    }

    @Override
    public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
        create((DiskPath) path, new DiskFolder());
    }

    @Override
    public void delete(Path path) throws IOException {
        DiskPath file = (DiskPath) path;
        DiskNode node = nodeOf(file);
        if (node instanceof DiskFolder folder && !folder.names().isEmpty()) {
            throw new DirectoryNotEmptyException(path.toString());
        }
        file.mount().beforeChange(file);
        file.mount().parentOf(file).remove(node);
    }

    /** Replaces the target, if there is one, in one step. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        DiskPath from = (DiskPath) source;
        DiskPath to = (DiskPath) target;
        DiskNode node = nodeOf(from);
        DiskFolder left = from.mount().parentOf(from);
        DiskFolder entered = to.mount().parentOf(to);
        from.mount().beforeChange(from);
        entered.name(node, to.name());
        if (left != entered) {
            left.remove(node);
        }
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        nodeOf(path);
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        DiskNode node = nodeOf(path);
        long size = node instanceof DiskFile file ? file.size() : 0;
        return type.cast(new Attributes(
                node instanceof DiskFolder, size, ((DiskPath) path).mount().keyOf(node)));
    }

    @Override
    public boolean isSameFile(Path one, Path other) {
        return one.toAbsolutePath().equals(other.toAbsolutePath());
    }

    @Override
    public boolean isHidden(Path path) {
        return false;
    }

    @Override
    public String getScheme() {
        return "simulated";
    }

    @Override
    public FileStore getFileStore(Path path) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void copy(Path source, Path target, CopyOption... options) {
        throw new UnsupportedOperationException();
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
        return null;
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
        throw new UnsupportedOperationException();
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Path getPath(URI uri) {
        throw new UnsupportedOperationException();
    }

    private static DiskNode nodeOf(Path path) throws IOException {
        return ((DiskPath) path).mount().require((DiskPath) path);
    }

    private static void create(DiskPath path, DiskNode node) throws IOException {
        DiskMount mount = path.mount();
        if (mount.find(path) != null) {
            throw new FileAlreadyExistsException(path.toString());
        }
        DiskFolder parent = mount.parentOf(path);
        mount.beforeChange(path);
        mount.disk.takeSpace(mount.user);
        parent.name(node, path.name());
    }
}
