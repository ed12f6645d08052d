package io.reprise.live.internal.follower;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class FollowerProcessTest implements FollowerListener {
    private final BlockingQueue<String> warnings = new LinkedBlockingQueue<>();

    /** Says nothing, and lasts as long as its parent. */
    public static class Silent {
        public static void main(String[] args) throws IOException {
            System.in.read();
        }
    }

    @Test
    void endsAProcessThatHangs() throws InterruptedException {
        try (FollowerProcess follower = new FollowerProcess(
                () -> FollowerCommand.of(List.of(Silent.class.getName()), false),
                this,
                warnings::add,
                Duration.ofMillis(50))) {
            follower.start();

            assertThat(warnings.poll(1, TimeUnit.MINUTES)).contains("was ended", "no progress");
            assertThat(ProcessHandle.current().children())
                    .noneMatch(child -> child.info().commandLine().orElse("").contains(Silent.class.getName()));
        }
    }

    @Override
    public void onVerified(long sequence) {}

    @Override
    public void onSnapshot(long sequence) {}

    @Override
    public void onWarning(String text) {
        warnings.add(text);
    }
}
