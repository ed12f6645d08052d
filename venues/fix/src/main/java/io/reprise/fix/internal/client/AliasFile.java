package io.reprise.fix.internal.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.reprise.fix.internal.SessionConfig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import quickfix.FileUtil;

/**
 * The {@code ClOrdID}s that were sent in place of Reprise's own and cannot be made again, kept beside a session's sequence
 * numbers. Each is written before its request leaves. A checkpoint could reach the journal only afterwards, and a run killed in
 * between would ask for its order under the wrong id, and then send it again.
 */
final class AliasFile implements AutoCloseable {
    /** How many of the latest are kept, besides those of working orders. */
    private static final int KEPT = 20_000;

    /** A record is the two ids, each ended by the field separator, which no id can hold. */
    private static final String END = "\u0001";

    private final Map<String, String> aliases = new LinkedHashMap<>();
    private final Map<String, String> owners = new HashMap<>();
    private final SessionConfig config;
    private final Path path;
    private final boolean sync;
    private final Predicate<String> isWorking;
    private @Nullable FileChannel file;
    private int appended;

    /** The caller holds the session's {@link StoreLock}. */
    AliasFile(SessionConfig config, Predicate<String> isWorking) {
        this.config = config;
        this.isWorking = isWorking;
        sync = config.get("FileStoreSync", "N").equals("Y");
        path = config.store().resolve(FileUtil.sessionIdFileName(config.id()) + ".aliases");
        try {
            final String[] parts = (Files.exists(path) ? Files.readString(path, ISO_8859_1) : "").split(END, -1);
            // The last part is empty, or belongs to a record that a crash cut short before its request left.
            for (int i = 0; i + 2 < parts.length; i += 2) {
                remember(parts[i], parts[i + 1]);
            }
        } catch (IOException e) {
            throw config.cannotWriteStore(e);
        }
    }

    @Nullable
    String aliasOf(String own) {
        return aliases.get(own);
    }

    @Nullable
    String ownerOf(String alias) {
        return owners.get(alias);
    }

    void put(String own, String alias) {
        try {
            final FileChannel current = file == null || appended >= KEPT ? rewrite() : file;
            write(current, own + END + alias + END);
            appended++;
            remember(own, alias);
        } catch (IOException e) {
            throw config.cannotWriteStore(e);
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(file);
    }

    private void remember(String own, String alias) {
        owners.remove(aliases.put(own, alias));
        owners.put(alias, own);
    }

    /**
     * Drops the oldest that are not of working orders. A process's first write may come before the run has said which those
     * are, so it drops none until they have piled up over several processes.
     */
    private FileChannel rewrite() throws IOException {
        final int old = file == null && aliases.size() < 4 * KEPT ? 0 : Math.max(0, aliases.size() - KEPT);
        for (String own : List.copyOf(aliases.keySet()).subList(0, old)) {
            if (!isWorking.test(own)) {
                owners.remove(aliases.remove(own));
            }
        }
        final StringBuilder text = new StringBuilder();
        aliases.forEach(
                (own, alias) -> text.append(own).append(END).append(alias).append(END));
        close();
        final Path draft = path.resolveSibling(path.getFileName() + ".new");
        final FileChannel opened = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        file = opened;
        write(opened, text.toString());
        opened.force(false);
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        appended = 0;
        return opened;
    }

    private void write(FileChannel channel, String text) throws IOException {
        final ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(ISO_8859_1));
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
        if (sync) {
            channel.force(false);
        }
    }
}
