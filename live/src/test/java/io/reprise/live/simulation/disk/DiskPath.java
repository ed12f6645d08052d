package io.reprise.live.simulation.disk;

import java.io.IOException;
import java.net.URI;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;

/** @param text names with single slashes between them. There are no links and no dots, and the root is the working folder */
record DiskPath(DiskMount mount, String text) implements Path {
    @Override
    public DiskMount getFileSystem() {
        return mount;
    }

    @Override
    public boolean isAbsolute() {
        return text.startsWith("/");
    }

    @Override
    public DiskPath getRoot() {
        return isAbsolute() ? of("/") : null;
    }

    @Override
    public DiskPath getFileName() {
        return text.equals("/") ? null : of(name());
    }

    @Override
    public DiskPath getParent() {
        int slash = text.lastIndexOf('/');
        return slash < 0 || text.equals("/") ? null : of(text.substring(0, Math.max(1, slash)));
    }

    @Override
    public int getNameCount() {
        return names().size();
    }

    @Override
    public DiskPath getName(int index) {
        return of(names().get(index));
    }

    @Override
    public DiskPath subpath(int from, int to) {
        return of(String.join("/", names().subList(from, to)));
    }

    @Override
    public boolean startsWith(Path other) {
        return equals(other) || (getParent() != null && getParent().startsWith(other));
    }

    @Override
    public boolean endsWith(Path other) {
        return equals(other) || text.endsWith("/" + other);
    }

    @Override
    public DiskPath normalize() {
        return this;
    }

    @Override
    public Path resolve(Path other) {
        return other.isAbsolute() ? other : of(text.equals("/") ? "/" + other : text + "/" + other);
    }

    @Override
    public DiskPath relativize(Path below) {
        return ((DiskPath) below).subpath(getNameCount(), below.getNameCount());
    }

    @Override
    public DiskPath toAbsolutePath() {
        return isAbsolute() ? this : of("/" + text);
    }

    @Override
    public DiskPath toRealPath(LinkOption... options) throws IOException {
        mount.require(this);
        return toAbsolutePath();
    }

    @Override
    public int compareTo(Path other) {
        return text.compareTo(other.toString());
    }

    @Override
    public String toString() {
        return text;
    }

    @Override
    public URI toUri() {
        throw new UnsupportedOperationException();
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw new UnsupportedOperationException();
    }

    String name() {
        return text.substring(text.lastIndexOf('/') + 1);
    }

    List<String> names() {
        return text.equals("/") ? List.of() : List.of((isAbsolute() ? text.substring(1) : text).split("/"));
    }

    private DiskPath of(String other) {
        return new DiskPath(mount, other);
    }
}
