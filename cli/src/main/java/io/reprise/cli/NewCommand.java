package io.reprise.cli;

import io.reprise.loader.spi.StarterFile;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "new",
        description = "Writes a strategy to start from, as NAME.java.",
        footer = "%nExample:%n  reprise new Momentum")
@SuppressWarnings("NullAway.Init")
final class NewCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "NAME", description = "The class's name, after a folder if you like.")
    private Path name;

    @Override
    public Integer call() {
        final Path file = StarterFile.write(name);
        spec.commandLine()
                .getOut()
                .println("Wrote " + file + ". Run it with: " + Console.command("backtest", "--strategy", file));
        return 0;
    }
}
