package io.reprise.live.internal.money;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ActivitiesTest {
    @Test
    void shouldTakeWhatItHasForgottenToBeBooked() {
        final Activities activities = new Activities(0);
        for (long name = 1; name <= Activities.CAPACITY + 5; name++) {
            activities.add(name, 10 * name);
        }
        final Activities successor = Activities.inherit(activities.handOver());

        assertThat(LongStream.rangeClosed(1, Activities.CAPACITY + 5))
                .noneMatch(name -> successor.isNew(name, 10 * name));
        assertThat(successor.isNew(-1, 50)).isFalse();
        assertThat(successor.isNew(-1, 51)).isTrue();
    }
}
