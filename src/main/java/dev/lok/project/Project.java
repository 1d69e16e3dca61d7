package dev.lok.project;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.Config;
import dev.lok.config.Ecosystem;
import dev.lok.config.Team;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What lok can tell about the folder that it runs in.
///
/// @param ecosystem the ecosystem that this folder belongs to, and its project there
public record Project(Path root, @Nullable Team team, @Nullable Membership ecosystem) {
  private static final List<String> ROOT_MARKERS =
      List.of("lok.toml", "lok.lock", ".lok", ".llm-mux", ".git");

  /// An ecosystem and one of its projects.
  public record Membership(Ecosystem of, Ecosystem.Member member) {
    public Json toJson() {
      return of.toJson().with("current_project", member.toJson());
    }
  }

  public static Path rootOf(Path directory) {
    return markedRoot(directory).orElse(directory);
  }

  /// The nearest folder, from this one upwards, that holds one of the root markers.
  public static Optional<Path> markedRoot(Path directory) {
    for (Path folder = directory; folder != null; folder = folder.getParent()) {
      if (ROOT_MARKERS.stream().map(folder::resolve).anyMatch(Files::exists)) {
        return Optional.of(folder);
      }
    }
    return Optional.empty();
  }

  static Project of(
      Path root, Config config, Environment environment, @Nullable String flaggedTeam) {
    Node.Text configured = flaggedTeam == null ? config.defaults().team() : null;
    String chosenTeam = configured == null ? flaggedTeam : configured.text();
    if (chosenTeam != null && !config.teams().containsKey(chosenTeam)) {
      throw Diagnostic.error("there is no team `" + chosenTeam + "`")
          .at(configured == null ? null : configured.span())
          .help(
              config.teams().isEmpty()
                  ? "declare it under [teams." + chosenTeam + "]"
                  : TypoSuggester.help(chosenTeam, config.teams().keySet()))
          .usageError();
    }
    Team team =
        chosenTeam != null
            ? config.teams().get(chosenTeam)
            : detectTeam(root, config, environment.directory());
    return new Project(root, team, membership(root, config, environment));
  }

  public String name() {
    return String.valueOf(requireNonNullElse(root.getFileName(), root));
  }

  public Json.Obj toJson() {
    return Json.object()
        .with("name", name())
        .with("root", root.toString())
        .with(
            "git",
            Stream.iterate(root, Objects::nonNull, Path::getParent)
                .anyMatch(folder -> Files.exists(folder.resolve(".git"))));
  }

  /// Finds the team whose marker is nearest to the working directory, so each part of a monorepo
  /// gets its own team.
  private static @Nullable Team detectTeam(Path root, Config config, Path directory) {
    for (Path folder = directory;
        folder != null && folder.startsWith(root);
        folder = folder.getParent()) {
      for (Team team : config.teams().values()) {
        for (String marker : team.detect()) {
          if (holds(folder, marker)) {
            return team;
          }
        }
      }
    }
    return null;
  }

  /// Whether the folder has the marker, which is a relative path whose last part may be a glob.
  private static boolean holds(Path folder, String marker) {
    int slash = marker.lastIndexOf('/');
    try {
      if (!marker.isEmpty() && Files.exists(folder.resolve(marker))) {
        return true;
      }
      try (DirectoryStream<Path> matches =
          Files.newDirectoryStream(
              folder.resolve(marker.substring(0, slash + 1)), marker.substring(slash + 1))) {
        return matches.iterator().hasNext();
      }
    } catch (IOException | IllegalArgumentException e) {
      return false; // The folder does not exist, or the name is not a valid glob.
    }
  }

  private static @Nullable Membership membership(
      Path root, Config config, Environment environment) {
    Membership nearest = null;
    int longest = -1;
    for (Ecosystem ecosystem : config.ecosystems().values()) {
      for (Ecosystem.Member member : ecosystem.projects()) {
        Path folder = realPath(root, environment.directories().expand(member.path()));
        if (folder != null
            && environment.directory().startsWith(folder)
            && folder.getNameCount() > longest) {
          nearest = new Membership(ecosystem, member);
          longest = folder.getNameCount();
        }
      }
    }
    return nearest;
  }

  private static @Nullable Path realPath(Path root, String path) {
    try {
      return path.isEmpty() ? null : root.resolve(path).toRealPath();
    } catch (IOException | InvalidPathException e) {
      return null; // That project is not on this machine.
    }
  }
}
