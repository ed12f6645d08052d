package io.reprise.cli;

import io.reprise.core.spi.Shell;
import io.reprise.loader.spi.StarterFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "new",
        description = "Writes a strategy to start from, as NAME.java.",
        footer = "%nExample:%n  reprise new Momentum")
@SuppressWarnings("NullAway.Init")
final class NewCommand implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The class's name, after a folder if you like.")
    private Path name;

    @Override
    public void run() {
        final Path file = StarterFile.write(name);
        Console.OUT.println("Wrote " + file + ". Run it with: " + Shell.command("backtest", "--strategy", file));
    }
}
