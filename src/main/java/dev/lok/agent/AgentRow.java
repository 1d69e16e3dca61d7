package dev.lok.agent;

import dev.lok.config.AgentSettings;
import dev.lok.process.Environment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The facts about one agent, as `agents.tsv` explains them. Absent text is empty.
///
/// @param enabled the user's word on whether it is there, which settles the matter
record AgentRow(
    String id,
    String name,
    String projectDir,
    String userDir,
    String homeVariable,
    List<String> detect,
    boolean readsShared,
    Optional<Boolean> enabled) {
  static AgentRow parse(String line) {
    List<String> cells =
        Stream.of(line.split("\t", -1)).map(cell -> cell.equals("-") ? "" : cell).toList();
    return new AgentRow(
        cells.get(0),
        cells.get(1),
        cells.get(2),
        cells.get(3),
        cells.get(4),
        List.of(cells.get(5).split(";", -1)),
        cells.get(6).equals("yes"),
        Optional.empty());
  }

  /// To declare an agent is to say that it is there, unless `detect` is given too.
  static AgentRow declared(String id) {
    return new AgentRow(id, id, "", "", "", List.of("./"), false, Optional.empty());
  }

  AgentRow with(AgentSettings own) {
    // Whoever gives an agent a folder wants links in it.
    boolean moved = own.projectDir().isPresent() || own.userDir().isPresent();
    return new AgentRow(
        id,
        own.name().orElse(name),
        own.projectDir().orElse(projectDir),
        own.userDir().orElse(userDir),
        homeVariable,
        own.detect().orElse(detect),
        own.readsAgentsSkills().orElse(readsShared && !moved),
        own.enabled());
  }

  Agent locate(Environment environment, Path root) {
    return new Agent(
        id,
        name,
        path(projectDir, environment, root),
        path(userDir, environment, root),
        readsShared,
        enabled.orElseGet(() -> detect.stream().anyMatch(sign -> shows(sign, environment, root))));
  }

  private boolean shows(String sign, Environment environment, Path root) {
    if (sign.matches("[\\w-]+")) {
      return environment.findProgram(sign).isPresent();
    }
    Path path = path(sign, environment, root);
    return path != null && Files.exists(path);
  }

  /// Null if there is none, or if it starts with a variable that is not set.
  private @Nullable Path path(String written, Environment environment, Path root) {
    String path = moved(written, environment).orElse(written);
    return path.isEmpty() || path.startsWith("$")
        ? null
        : root.resolve(environment.directories().expand(path)).normalize();
  }

  /// The path with a variable's value in place of its start: its own `$NAME`, or the agent's home.
  private Optional<String> moved(String written, Environment environment) {
    if (written.startsWith("$")) {
      String reference = written.split("/", 2)[0];
      return environment
          .variable(reference.substring(1))
          .map(value -> value + written.substring(reference.length()));
    }
    if (homeVariable.isEmpty()) {
      return Optional.empty();
    }
    String[] halves = homeVariable.split("=", 2);
    String home = halves[1];
    return environment
        .variable(halves[0])
        .filter(_ -> (written + "/").startsWith(home + "/"))
        .map(value -> value + written.substring(home.length()));
  }
}
