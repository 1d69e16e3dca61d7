package dev.lok.config;

import static dev.lok.diagnostic.Diagnostic.Severity.WARNING;

import dev.lok.config.work.SandboxSettings;
import dev.lok.config.work.WorkspaceSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Turns the merged config files into a [Config].
public final class ConfigReader {
  private static final List<String> TABLES =
      List.of(
          "defaults",
          "backends",
          "roles",
          "teams",
          "ecosystems",
          "cache",
          "conductor",
          "budget",
          "tasks",
          "review",
          "sandbox",
          "workspace",
          "skills",
          "agents",
          "hubs",
          "profiles");

  private ConfigReader() {}

  static List<String> presetNames() {
    return Preset.all().stream()
        .filter(preset -> !preset.needsCommand())
        .map(Preset::name)
        .toList();
  }

  public static Config read(Node.Table merged, Environment environment, Diagnostics problems) {
    TableReader top = new TableReader(merged, problems).expect(TABLES, WARNING);
    Config.Defaults defaults = defaults(top.table("defaults"), problems);

    var _ = ReviewSettings.read(merged, problems); // Only checked here; see its class.

    TableReader tables = top.table("backends");
    var names = new LinkedHashSet<>(tables.entries().stream().map(Node.Entry::key).toList());
    names.addAll(presetNames());
    var backends = new LinkedHashMap<String, BackendSettings>();
    for (String name : names) {
      var reader = new BackendReader(name, tables.table(name), environment, problems);
      backends.put(name, reader.read(tables.has(name), defaults));
    }
    Map<String, TaskSettings> tasks =
        top.named("tasks", (_, task) -> TaskSettings.read(task, problems));
    for (Node.Text name :
        Stream.concat(
                defaults.backends().stream(),
                tasks.values().stream().flatMap(task -> task.backends().stream()))
            .toList()) {
      if (!names.contains(name.text())) {
        problems.add(
            Diagnostic.error("there is no backend `" + name.text() + "`")
                .at(name.span())
                .help(TypoSuggester.help(name.text(), names)));
      }
    }

    return new Config(
        defaults,
        Collections.unmodifiableMap(backends),
        top.named(
            "roles", (name, role) -> Role.Layer.read(role, WARNING, problems).over(name, null)),
        top.named("teams", (name, team) -> Team.read(name, team, problems)),
        top.named("ecosystems", Ecosystem::read),
        top.named("agents", (_, agent) -> AgentSettings.read(agent, problems)),
        cacheLifetime(top.table("cache")),
        Budget.read(top.table("budget")),
        tasks,
        ConductorSettings.read(top.table("conductor")),
        SharingSettings.read(top, problems),
        SandboxSettings.read(top.table("sandbox")),
        WorkspaceSettings.read(top.table("workspace")));
  }

  private static Config.Defaults defaults(TableReader fields, Diagnostics problems) {
    fields.expect(
        List.of(
            "backends",
            "parallel",
            "timeout",
            "command_wrapper",
            "max_retries",
            "retry_delay_ms",
            "team"),
        WARNING);
    Optional<Node.Text> wrapper =
        fields.text("command_wrapper").filter(text -> !text.text().isBlank());
    if (wrapper.isPresent() && !wrapper.get().text().contains("{cmd}")) {
      problems.add(
          Diagnostic.error("`command_wrapper` has no {cmd}, so no step would run")
              .at(wrapper.get().span())
              .help("write it like \"docker exec dev sh -c '{cmd}'\""));
    }
    return new Config.Defaults(
        fields.texts("backends").orElse(List.of()),
        fields.flag("parallel").orElse(true),
        fields.duration("timeout", ChronoUnit.SECONDS).orElse(Duration.ZERO),
        wrapper.orElse(null),
        fields.count("max_retries", 0).orElse(null),
        fields.duration("retry_delay_ms", ChronoUnit.MILLIS).orElse(Duration.ofSeconds(1)),
        fields.text("team").orElse(null));
  }

  private static Duration cacheLifetime(TableReader fields) {
    fields.expect(List.of("enabled", "ttl_hours"), WARNING);
    Duration lifetime = fields.duration("ttl_hours", ChronoUnit.HOURS).orElse(Duration.ofDays(1));
    return !fields.flag("enabled").orElse(true)
        ? Duration.ZERO
        : lifetime.isZero() ? Duration.ofDays(36_500) : lifetime;
  }
}
