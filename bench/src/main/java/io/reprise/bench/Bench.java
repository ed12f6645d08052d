package io.reprise.bench;

import io.reprise.bench.latency.LatencyCommand;
import io.reprise.bench.micro.MicroCommand;
import io.reprise.cli.Main;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** {@code reprise bench}. */
@Command(
        name = "reprise bench",
        description = "Measures Reprise beside its peers. Run nothing else meanwhile.",
        footer = "%nExample:%n  reprise bench throughput --json",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            ThroughputCommand.class,
            LatencyCommand.class,
            ColdStartCommand.class,
            MicroCommand.class,
            ScalingCommand.class,
            RecoveryTimeCommand.class,
            SweepRatesCommand.class,
            DataRatesCommand.class,
            FixCostCommand.class
        })
public final class Bench {
    private Bench() {}

    public static void main(String[] args) {
        final boolean named =
                args.length > 0 && (!args[0].startsWith("-") || args[0].equals("--help") || args[0].equals("-h"));
        final List<String> words = new ArrayList<>(List.of(args));
        if (!named) {
            words.add(0, "throughput");
        }
        System.exit(Main.execute(new Bench(), words.toArray(String[]::new)));
    }
}
