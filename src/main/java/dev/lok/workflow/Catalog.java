package dev.lok.workflow;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Finds workflows: the project's, then the user's, then the built-in ones.
public final class Catalog {
  private static final String SUFFIX = ".toml";

  private final Environment environment;
  private final Path root;
  private final Map<Path, WorkflowSource.Origin> folders = new LinkedHashMap<>();

  public Catalog(Environment environment, Path root) {
    this.environment = environment;
    this.root = root;
    Path configHome = environment.directories().configHome();
    folders.put(root.resolve(".lok/workflows"), WorkflowSource.Origin.PROJECT);
    folders.put(root.resolve(".llm-mux/workflows"), WorkflowSource.Origin.PROJECT);
    folders.put(configHome.resolve("lok/workflows"), WorkflowSource.Origin.USER);
    folders.put(configHome.resolve("llm-mux/workflows"), WorkflowSource.Origin.USER);
  }

  /// Lists the available workflows by name, without those that another one overrides.
  public List<WorkflowSource> all() {
    var files = new ArrayList<>(Resources.list("workflows"));
    for (Path folder : folders.keySet()) {
      files.addAll(List.of(requireNonNullElse(folder.toFile().list(), new String[0])));
    }
    return files.stream()
        .filter(file -> file.endsWith(SUFFIX) && !file.startsWith("."))
        .map(Catalog::withoutSuffix)
        .distinct()
        .sorted()
        .flatMap(name -> named(name).stream().limit(1))
        .toList();
  }

  /// Lists every workflow with this name. The first one overrides the others.
  public List<WorkflowSource> named(String name) {
    var found = new ArrayList<WorkflowSource>();
    if (name.contains("/") || name.contains("\0")) {
      return found;
    }
    folders.forEach(
        (folder, origin) -> {
          if (Files.isRegularFile(folder.resolve(name + SUFFIX))) {
            found.add(new WorkflowSource(name, origin, folder.resolve(name + SUFFIX)));
          }
        });
    if (name.matches("[\\w-]+") && Resources.exists("workflows/" + name + SUFFIX)) {
      found.add(new WorkflowSource(name, WorkflowSource.Origin.BUILT_IN, null));
    }
    return found;
  }

  /// Finds the workflow that a command-line argument names. A bare name never matches a file that
  /// only happens to have that name.
  public WorkflowSource find(String word) {
    List<WorkflowSource> byPath = atPath(environment.resolve(word));
    List<WorkflowSource> byName = named(withoutSuffix(word));
    return (isPath(word)
            ? Stream.of(byPath, byName)
            : Stream.of(byName, atPath(environment.resolve(word + SUFFIX))))
        .flatMap(List::stream)
        .findFirst()
        .orElseThrow(() -> notFound(word).usageError());
  }

  /// Finds the workflow that `extends` or `workflow` names in the file `from`. If a workflow names
  /// itself, it gets the workflow that it overrides.
  WorkflowSource find(Node.Text reference, WorkflowSource from) {
    String word = reference.text();
    var found = new ArrayList<>(isPath(word) ? List.of() : named(word));
    if (from.file() != null && !word.contains("\0")) {
      List<WorkflowSource> beside =
          atPath(
              from.file()
                  .resolveSibling(
                      environment.directories().expand(isPath(word) ? word : word + SUFFIX))
                  .normalize());
      found.addAll(from.origin() == WorkflowSource.Origin.FILE ? 0 : found.size(), beside);
    }
    return found.stream()
        .filter(source -> !source.identity().equals(from.identity()))
        .findFirst()
        .or(() -> found.stream().findFirst())
        .orElseThrow(() -> notFound(word).at(reference.span()).usageError());
  }

  /// Whether this is a project workflow that overrides a user's or a built-in workflow.
  public boolean shadows(WorkflowSource source) {
    return source.origin() == WorkflowSource.Origin.PROJECT
        && named(source.name()).contains(source)
        && named(source.name()).stream()
            .anyMatch(other -> other.origin() != WorkflowSource.Origin.PROJECT);
  }

  private List<WorkflowSource> atPath(Path file) {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      return List.of();
    }
    WorkflowSource.Origin origin =
        folders.getOrDefault(
            file.getParent(),
            file.startsWith(root) ? WorkflowSource.Origin.PROJECT : WorkflowSource.Origin.FILE);
    return List.of(
        new WorkflowSource(withoutSuffix(String.valueOf(file.getFileName())), origin, file));
  }

  private Diagnostic notFound(String word) {
    return isPath(word)
        ? Diagnostic.error("there is no workflow file " + word)
            .help("check the path; `lok workflow list` shows those that have a name")
        : Diagnostic.error("there is no workflow `" + word + "`")
            .help(TypoSuggester.help(word, all().stream().map(WorkflowSource::name).toList()));
  }

  private static boolean isPath(String word) {
    return word.contains("/") || word.endsWith(SUFFIX);
  }

  private static String withoutSuffix(String name) {
    return name.endsWith(SUFFIX) ? name.substring(0, name.length() - SUFFIX.length()) : name;
  }
}
