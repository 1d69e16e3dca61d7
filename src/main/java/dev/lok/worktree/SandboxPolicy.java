package dev.lok.worktree;

import dev.lok.config.Config;
import dev.lok.config.work.SandboxSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.process.Confinement;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.toml.Node;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Decides where an agent, `setup` and `verify` may write.
public final class SandboxPolicy {
  private final SandboxSettings settings;
  private final Environment environment;
  private final Supplier<Optional<String>> obstacle;

  /// @param environment the user's own, whose folder lies in the project
  public SandboxPolicy(Config config, Environment environment) {
    this(config.sandbox(), environment, ProcessRunner::whyCannotConfine);
  }

  SandboxPolicy(
      SandboxSettings settings, Environment environment, Supplier<Optional<String>> obstacle) {
    this.settings = settings;
    this.environment = environment;
    this.obstacle = obstacle;
  }

  /// Returns the limits for a program that works in `workspaceTop`, and creates the missing paths
  /// among them. It is empty if the sandbox is off, or if this machine cannot confine. In mode
  /// `required`, the latter throws a `DiagnosticException`.
  ///
  /// @param agentState the paths in which the agent keeps its own state, such as `~/.claude`
  public Optional<Confinement> confinement(
      Path workspaceTop, List<String> agentState, Consumer<Diagnostic> warnings) {
    return confinement(List.of(workspaceTop), workspaceTop, agentState, warnings);
  }

  /// Like [#confinement], for an agent that is only to read `folder`.
  public Optional<Confinement> forReading(
      Path folder, List<String> agentState, Consumer<Diagnostic> warnings) {
    return confinement(List.of(), folder, agentState, warnings);
  }

  private Optional<Confinement> confinement(
      List<Path> workspaces, Path folder, List<String> agentState, Consumer<Diagnostic> warnings) {
    if (settings.mode() == SandboxSettings.Mode.OFF || !canConfine(warnings)) {
      return Optional.empty();
    }
    var writable = new ArrayList<>(standardPaths(workspaces, folder, agentState));
    for (Node.Text written : settings.writable()) {
      Path path = Folders.resolved(environment.resolve(written.text()));
      try {
        createIfMissing(path, false);
      } catch (IOException e) {
        warnings.accept(
            Diagnostic.warning("cannot create " + written.text() + ": " + FileErrors.reason(e))
                .at(written.span())
                .help("create it, or take it out of `writable`"));
      }
      writable.add(path);
    }
    exposure(writable, workspaces.stream().map(Folders::resolved).toList()).ifPresent(warnings);
    return Optional.of(new Confinement(outermost(writable)));
  }

  private boolean canConfine(Consumer<Diagnostic> warnings) {
    Optional<String> reason = obstacle.get();
    if (reason.isEmpty()) {
      return true;
    }
    String problem = "this machine cannot confine agents, because " + reason.get();
    if (settings.mode() == SandboxSettings.Mode.REQUIRED) {
      throw Diagnostic.error("the sandbox is required, but " + problem)
          .help("use another machine, or set `mode = \"auto\"` under [sandbox] to work without it")
          .failure();
    }
    warnings.accept(
        Diagnostic.warning(problem)
            .help(
                "they can write wherever you can; under [sandbox], `mode = \"required\"` refuses"
                    + " that, and `mode = \"off\"` accepts it"));
    return false;
  }

  /// The real paths that are writable without any setting.
  private List<Path> standardPaths(List<Path> workspaces, Path folder, List<String> agentState) {
    var standard = new StandardPaths(environment);
    List<Path> state = agentState.stream().map(standard::locate).toList();
    var wanted = new ArrayList<>(workspaces);
    wanted.addAll(standard.temporary());
    // A link or a variable may lead from a cache to the home folder, or to lok's own files.
    List<Path> own = ownFolders();
    Path home = Folders.resolved(environment.directories().home());
    Stream.concat(state.stream(), standard.caches(folder).stream())
        .filter(
            path -> {
              Path real = Folders.resolved(path);
              return !home.startsWith(real)
                  && own.stream().noneMatch(each -> each.startsWith(real) || real.startsWith(each));
            })
        .forEach(wanted::add);

    // Inner paths go before any link is followed, since an agent could have made such a link.
    var paths = new ArrayList<Path>();
    for (Path path : outermost(wanted)) {
      Path real = Folders.resolved(path);
      try {
        createIfMissing(real, state.contains(path) && path.toString().endsWith(".json"));
        paths.add(real);
      } catch (IOException e) {
        // The program could not have created it either, and will say so if it needs the path.
      }
    }
    return paths;
  }

  /// A rule can name only what exists, and a confined program cannot create it in a closed folder.
  private static void createIfMissing(Path path, boolean isJsonFile) throws IOException {
    if (Files.exists(path)) {
      return;
    }
    var ownerOnly = PosixFilePermissions.fromString(isJsonFile ? "rw-------" : "rwx------");
    Files.createDirectories(path.resolve("..").normalize());
    try {
      if (isJsonFile) {
        Files.createFile(path, PosixFilePermissions.asFileAttribute(ownerOnly));
        Files.writeString(path, "{}\n", StandardOpenOption.WRITE);
      } else {
        Files.createDirectory(path, PosixFilePermissions.asFileAttribute(ownerOnly));
      }
    } catch (FileAlreadyExistsException e) {
      // Another attempt of the same race was first.
    }
  }

  /// Warns if the project or lok's own files lie in a writable folder. A rule covers all that is
  /// below its folder, and Landlock cannot take a part out.
  private Optional<Diagnostic> exposure(List<Path> writable, List<Path> workspaces) {
    List<Path> open =
        outermost(writable.stream().filter(path -> !workspaces.contains(path)).toList());
    return exposure("this project", List.of(Folders.resolved(environment.directory())), open)
        .or(() -> exposure("lok's own files", ownFolders(), open));
  }

  private static Optional<Diagnostic> exposure(String what, List<Path> places, List<Path> open) {
    return open.stream()
        .filter(folder -> places.stream().anyMatch(place -> place.startsWith(folder)))
        .findFirst()
        .map(
            folder ->
                Diagnostic.warning(
                    "the sandbox does not protect " + what + ": agents may write in " + folder));
  }

  private List<Path> ownFolders() {
    LokDirectories lok = environment.directories();
    return Stream.of(
            lok.configHome().resolve("lok"),
            lok.configHome().resolve("llm-mux"),
            lok.state(),
            lok.data(),
            lok.cache())
        .map(Folders::resolved)
        .toList();
  }

  /// Leaves out each path that lies below another of the list.
  private static List<Path> outermost(List<Path> paths) {
    return paths.stream()
        .distinct()
        .filter(
            path ->
                paths.stream().noneMatch(other -> path.startsWith(other) && !path.equals(other)))
        .toList();
  }
}
