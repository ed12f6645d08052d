package io.reprise.live.simulation.disk;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The disk as one process has it. */
final class DiskMount extends FileSystem {
    private static final DiskProvider PROVIDER = new DiskProvider();

    final SimulatedDisk disk;
    final SimulatedDisk.User user;
    private final IdentityHashMap<DiskNode, Object> keys = new IdentityHashMap<>();

    /** Has no trace, as it is how {@code Files.exists} says no. */
    private static final class Missing extends NoSuchFileException {
        private static final long serialVersionUID = 1;

        Missing(Path file) {
            super(file.toString());
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    DiskMount(SimulatedDisk disk, SimulatedDisk.User user) {
        this.disk = disk;
        this.user = user;
    }

    void requireAlive() {
        if (!user.isAlive()) {
            throw new SimulatedDisk.Killed();
        }
    }

    void beforeChange(DiskPath path) {
        requireAlive();
        user.beforeChange(path.text());
        requireAlive();
    }

    /** Null if there is none. */
    DiskNode find(DiskPath path) {
        requireAlive();
        DiskNode node = disk.root;
        String text = path.text();
        for (int from = path.isAbsolute() ? 1 : 0, to; from < text.length(); from = to + 1) {
            to = text.indexOf('/', from);
            to = to < 0 ? text.length() : to;
            node = node instanceof DiskFolder folder ? folder.get(text.substring(from, to)) : null;
        }
        return node;
    }

    DiskNode require(DiskPath path) throws IOException {
        DiskNode node = find(path);
        if (node == null) {
            throw new Missing(path);
        }
        return node;
    }

    DiskFolder parentOf(DiskPath path) throws IOException {
        if (find(path.toAbsolutePath().getParent()) instanceof DiskFolder folder) {
            return folder;
        }
        throw new Missing(path);
    }

    /** It differs between processes, so that what one that was killed left in a static field means nothing to the next. */
    Object keyOf(DiskNode node) {
        return keys.computeIfAbsent(node, any -> new Object());
    }

    @Override
    public DiskPath getPath(String first, String... more) {
        return new DiskPath(this, more.length == 0 ? first : first + "/" + String.join("/", more));
    }

    @Override
    public FileSystemProvider provider() {
        return PROVIDER;
    }

    @Override
    public void close() {}

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(getPath("/"));
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw new UnsupportedOperationException();
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException();
    }
}
