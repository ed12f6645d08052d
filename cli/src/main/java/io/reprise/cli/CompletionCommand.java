package io.reprise.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Prints a script for bash or zsh that completes commands and options; source it.",
        footer = "%nExample:%n  reprise completion > ~/.reprise-completion && . ~/.reprise-completion")
final class CompletionCommand implements Runnable {
    @Override
    public void run() {
        Console.OUT.print(AutoComplete.bash(Main.NAME, Main.commandLine("")));
    }
}
