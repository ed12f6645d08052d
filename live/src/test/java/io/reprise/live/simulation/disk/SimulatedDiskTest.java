package io.reprise.live.simulation.disk;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reprise.core.spi.DurableFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SimulatedDiskTest {
    private interface Script {
        void run(Path root) throws IOException;
    }

    @Test
    void shouldKeepAForcedFileOnlyIfItsFolderIsForcedToo() throws IOException {
        Script forceFile = root -> DurableFiles.force(Files.write(root.resolve("f"), sectors("ab")));

        assertThat(outcomes(forceFile)).containsExactly("", "f=ab ");
        assertThat(outcomes(root -> {
                    forceFile.run(root);
                    DurableFiles.force(root);
                }))
                .containsExactly("f=ab ");
    }

    @Test
    void shouldKeepEachSectorAndTheLengthAsTheyWereAtAnyMoment() throws IOException {
        assertThat(outcomes(root -> {
                    DurableFiles.replace(root.resolve("f"), sectors("a"));
                    write(root.resolve("f"), 0, "b");
                    write(root.resolve("f"), 0, "cd");
                }))
                .containsExactlyInAnyOrder(
                        "f=a ", "f=b ", "f=c ", "f=a0 ", "f=b0 ", "f=c0 ", "f=ad ", "f=bd ", "f=cd ");
    }

    @Test
    void shouldUndoATruncationThatWasNotForced() throws IOException {
        assertThat(outcomes(root -> {
                    DurableFiles.replace(root.resolve("f"), sectors("ab"));
                    try (FileChannel file = FileChannel.open(root.resolve("f"), StandardOpenOption.WRITE)) {
                        file.truncate(SimulatedDisk.SECTOR);
                    }
                }))
                .containsExactlyInAnyOrder("f=a ", "f=ab ", "f=a0 ");
    }

    @Test
    void shouldKeepAnySubsetOfTheChangesToAFolder() throws IOException {
        assertThat(outcomes(root -> {
                    for (String name : new String[] {"a", "b", "c"}) {
                        DurableFiles.replace(root.resolve(name), sectors(name));
                    }
                    Files.move(root.resolve("a"), root.resolve("b"), StandardCopyOption.ATOMIC_MOVE);
                    Files.delete(root.resolve("c"));
                }))
                .containsExactlyInAnyOrder("a=a b=b c=c ", "b=a c=c ", "a=a b=b ", "b=a ");
    }

    @Test
    void shouldKeepWhatAKilledProcessHadDoneAndNothingAfter() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(new Random(1));
        Path root = disk.mount(new SimulatedDisk.User() {
            private boolean alive = true;

            @Override
            public boolean isAlive() {
                return alive;
            }

            @Override
            public void beforeChange(String file) {
                alive = !file.equals("/b");
            }
        });
        Files.write(root.resolve("a"), sectors("a"));

        assertThatThrownBy(() -> Files.createFile(root.resolve("b"))).isInstanceOf(SimulatedDisk.Killed.class);
        assertThatThrownBy(() -> Files.delete(root.resolve("a"))).isInstanceOf(SimulatedDisk.Killed.class);
        assertThat(describe(disk)).isEqualTo("a=a ");
    }

    @Test
    void shouldRefuseOnlyNewSpaceWhileItIsFull() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(new Random(1));
        Path file = Files.write(disk.mount(SimulatedDisk.User.STEADY).resolve("f"), sectors("ab"));
        disk.fill(2);

        write(file, 0, "c");
        assertThatThrownBy(() -> write(file, 1, "de")).hasMessage("No space left on device");
        assertThatThrownBy(() -> Files.createFile(file.resolveSibling("g"))).hasMessage("No space left on device");
        assertThat(describe(disk)).isEqualTo("f=cd ");

        write(file, 2, "f");
        assertThat(describe(disk)).isEqualTo("f=cdf ");
    }

    /** All that a power cut after the script leaves, over many seeds. */
    private static Set<String> outcomes(Script script) throws IOException {
        Set<String> outcomes = new TreeSet<>();
        Random random = new Random(1);
        for (int cut = 0; cut < 500; cut++) {
            SimulatedDisk disk = new SimulatedDisk(random);
            script.run(disk.mount(SimulatedDisk.User.STEADY));
            disk.cutPower();
            outcomes.add(describe(disk));
        }
        return outcomes;
    }

    /** Each file, with a letter for each of its sectors. */
    private static String describe(SimulatedDisk disk) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.list(disk.mount(SimulatedDisk.User.STEADY))) {
            for (Path file : files.sorted().toList()) {
                byte[] bytes = Files.readAllBytes(file);
                text.append(file.getFileName()).append('=');
                for (int at = 0; at < bytes.length; at += SimulatedDisk.SECTOR) {
                    text.append(bytes[at] == 0 ? '0' : (char) bytes[at]);
                }
                text.append(' ');
            }
        }
        return text.toString();
    }

    private static void write(Path path, int sector, String letters) throws IOException {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
            file.position((long) sector * SimulatedDisk.SECTOR);
            for (ByteBuffer rest = ByteBuffer.wrap(sectors(letters)); rest.hasRemaining(); ) {
                file.write(rest);
            }
        }
    }

    private static byte[] sectors(String letters) {
        return letters.replaceAll("(.)", "$0".repeat(SimulatedDisk.SECTOR)).getBytes(US_ASCII);
    }
}
