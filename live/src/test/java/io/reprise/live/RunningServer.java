package io.reprise.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** A strategy server on a thread of its own. */
final class RunningServer implements AutoCloseable {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Path folder;
    private final StrategyServer server;
    private final CompletableFuture<Holdings> account;
    private final int port;

    RunningServer(Path folder, UnaryOperator<StrategyServer> options) {
        this.folder = folder;
        CompletableFuture<Integer> bound = new CompletableFuture<>();
        server = options.apply(StrategyServer.in(folder).onLog(log::add).onListening(bound::complete));
        account = Await.begin(server::run);
        Await.of(CompletableFuture.anyOf(bound, account));
        port = Await.of(bound);
    }

    int port() {
        return port;
    }

    List<String> log() {
        return log;
    }

    void awaitLog(String part) {
        Await.until(log::toString, () -> log.stream().anyMatch(line -> line.contains(part)));
    }

    /** Waits for it to end by itself. */
    Holdings end() {
        return Await.of(account);
    }

    List<String> fills() {
        return fillsIn(folder);
    }

    /** The order, symbol, side, quantity, price and fee of each fill. */
    static List<String> fillsIn(Path folder) {
        try {
            return Files.readAllLines(folder.resolve("fills.csv")).stream()
                    .skip(1)
                    .map(line -> String.join(",", List.of(line.split(",", -1)).subList(2, 8)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        server.stop();
        end();
    }
}
