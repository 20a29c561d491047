package headroom.server.cli.plan;

import picocli.CommandLine.Command;

/** The {@code plan} command. */
@Command(
    name = "plan",
    description = "Checks, tests and replays a plan, without a server.",
    subcommands = {CheckCommand.class, TestCommand.class, ReplayCommand.class})
public final class PlanCommand {}
