package dev.lok.agent;

import dev.lok.config.AgentSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.process.Environment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/// The agents from `agents.tsv`, with the config's changes and additions.
public record Agents(List<Agent> all) {
  private static final Map<String, String> SHORT_IDS =
      Map.of(
          "claude",
          "claude-code",
          "gemini",
          "gemini-cli",
          "qwen",
          "qwen-code",
          "copilot",
          "github-copilot");

  public static Agents of(Map<String, AgentSettings> settings, Environment environment, Path root) {
    var rows = new TreeMap<String, AgentRow>();
    Resources.text("agent/agents.tsv")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(AgentRow::parse)
        .forEach(row -> rows.put(row.id(), row));
    settings.forEach(
        (written, own) -> {
          String id = SHORT_IDS.getOrDefault(written, written);
          rows.put(id, rows.getOrDefault(id, AgentRow.declared(id)).with(own));
        });
    return new Agents(rows.values().stream().map(row -> row.locate(environment, root)).toList());
  }

  public List<Agent> detected() {
    return all.stream().filter(Agent::detected).toList();
  }

  /// Returns the agents named in comma-separated lists, or the detected agents if there are no
  /// lists.
  public List<Agent> named(List<String> lists) {
    return lists.isEmpty()
        ? detected()
        : lists.stream()
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .map(String::strip)
            .map(this::find)
            .distinct()
            .toList();
  }

  private Agent find(String written) {
    String id = SHORT_IDS.getOrDefault(written, written);
    return all.stream()
        .filter(agent -> agent.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("there is no agent `" + id + "`")
                    .help(
                        TypoSuggester.suggestion(
                                id,
                                Stream.concat(
                                        all.stream().map(Agent::id), SHORT_IDS.keySet().stream())
                                    .toList())
                            .orElse(
                                "`lok agents --all` lists them, and [agents."
                                    + id
                                    + "] in your config adds one"))
                    .usageError());
  }
}
