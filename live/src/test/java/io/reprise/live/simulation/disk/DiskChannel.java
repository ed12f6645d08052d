package io.reprise.live.simulation.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** An open file, or a folder that is to be forced. A lock is always granted. */
final class DiskChannel extends FileChannel {
    private final DiskPath path;
    private final DiskMount mount;
    private final DiskNode node;
    private final boolean writes;
    private long position;

    DiskChannel(DiskPath path, DiskNode node, boolean writes) {
        this.path = path;
        this.node = node;
        this.writes = writes;
        mount = path.mount();
    }

    @Override
    public int read(ByteBuffer into, long at) throws IOException {
        return file().read(into, Math.toIntExact(at));
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        int count = read(into, position);
        position += Math.max(0, count);
        return count;
    }

    /** A kill may cut it short at any byte, and a full disk where the file's space ends. */
    @Override
    public int write(ByteBuffer from, long at) throws IOException {
        DiskFile file = writable();
        int start = Math.toIntExact(at);
        int count = from.remaining();
        mount.user.beforeChange(path.text());
        if (mount.disk.isFull() && start < file.allocated()) {
            count = Math.min(count, file.allocated() - start);
        } else if (start + count > file.allocated()) {
            mount.disk.takeSpace(mount.user);
        }
        if (!mount.user.isAlive()) {
            count = mount.disk.random.nextBoolean() ? 0 : mount.disk.random.nextInt(count + 1);
        }
        if (count > 0) {
            file.write(from, start, count);
        }
        mount.requireAlive();
        return count;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
        int count = write(from, position);
        position += count;
        return count;
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        if (size < writable().size()) {
            mount.beforeChange(path);
            file().truncate((int) size);
        }
        position = Math.min(position, size);
        return this;
    }

    @Override
    public void force(boolean metadata) throws IOException {
        requireOpen();
        mount.beforeChange(path);
        node.force();
    }

    @Override
    public long size() throws IOException {
        return file().size();
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public FileChannel position(long at) {
        position = at;
        return this;
    }

    @Override
    public FileLock lock(long from, long size, boolean shared) throws IOException {
        return tryLock(from, size, shared);
    }

    @Override
    public FileLock tryLock(long from, long size, boolean shared) throws IOException {
        requireOpen();
        return new FileLock(this, from, size, shared) {
            @Override
            public boolean isValid() {
                return isOpen();
            }

            @Override
            public void release() {}
        };
    }

    @Override
    protected void implCloseChannel() {}

    @Override
    public long read(ByteBuffer[] into, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long write(ByteBuffer[] from, int offset, int length) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferTo(long at, long count, WritableByteChannel target) {
        throw new UnsupportedOperationException();
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long at, long count) {
        throw new UnsupportedOperationException();
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long at, long size) {
        throw new UnsupportedOperationException();
    }

    private DiskFile writable() throws IOException {
        if (!writes) {
            throw new NonWritableChannelException();
        }
        return file();
    }

    private DiskFile file() throws IOException {
        requireOpen();
        if (node instanceof DiskFile file) {
            return file;
        }
        throw new IOException("Is a directory");
    }

    private void requireOpen() throws IOException {
        mount.requireAlive();
        if (!isOpen()) {
            throw new ClosedChannelException();
        }
    }
}
