package headroom.server.cli.plan;

import picocli.CommandLine.Command;

/** The {@code plan} command. */
@Command(
    name = "plan",
    description = "Checks, tests, audits and replays a plan, without a server.",
    subcommands = {CheckCommand.class, TestCommand.class, AuditCommand.class, ReplayCommand.class})
public final class PlanCommand {}
