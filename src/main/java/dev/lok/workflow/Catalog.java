package dev.lok.workflow;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import dev.lok.toml.TomlText;
import dev.lok.workflow.markdown.MarkdownWorkflow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/// Finds workflows: the project's, then the user's, then the built-in ones.
public final class Catalog {
  private static final String TOML = ".toml";
  private static final String MD = ".md";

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
        .filter(file -> hasSuffix(file) && !file.startsWith("."))
        .map(Catalog::withoutSuffix)
        .distinct()
        .sorted()
        .flatMap(name -> named(name).stream().limit(1))
        .toList();
  }

  /// Lists every workflow with this name. The first one overrides the others.
  public List<WorkflowSource> named(String name) {
    // A README describes its folder, and is no prompt.
    var found =
        new ArrayList<>(
            inFolders(name, name.equalsIgnoreCase("readme") ? List.of(TOML) : List.of(TOML, MD)));
    if (name.matches("[\\w-]+") && Resources.exists("workflows/" + name + TOML)) {
      found.add(new WorkflowSource(name, WorkflowSource.Origin.BUILT_IN, null));
    }
    return found;
  }

  /// Finds the workflow that a command-line argument names. A bare name never matches a file that
  /// only happens to have that name, nor a Markdown file outside the folders of workflows.
  public WorkflowSource find(String word) {
    List<WorkflowSource> found =
        isPath(word)
            ? Stream.concat(atPath(environment.resolve(word)).stream(), withFileName(word)).toList()
            : inOrder(named(word), atPath(environment.resolve(word + TOML)));
    return found.stream().findFirst().orElseThrow(() -> notFound(word).usageError());
  }

  /// Finds the workflow of a command such as `lok do`. A file in the working directory is never it.
  public WorkflowSource ofCommand(String name) {
    return named(name).getFirst().chosenByLok();
  }

  /// Finds the workflow that `extends` or `workflow` names in the file `from`. If a workflow names
  /// itself, it gets the workflow that it overrides.
  WorkflowSource find(Node.Text reference, WorkflowSource from) {
    String word = reference.text();
    List<WorkflowSource> byName = isPath(word) ? List.of() : named(word);
    List<WorkflowSource> beside =
        from.file() == null || word.contains("\0")
            ? List.of()
            : atPath(
                from.file()
                    .resolveSibling(
                        environment.directories().expand(isPath(word) ? word : word + TOML))
                    .normalize());
    List<WorkflowSource> found =
        from.origin() == WorkflowSource.Origin.FILE
            ? Stream.concat(beside.stream(), byName.stream()).toList()
            : inOrder(byName, beside);
    return found.stream()
        .filter(source -> !source.identity().equals(from.identity()))
        .findFirst()
        .or(() -> found.stream().findFirst())
        .map(source -> from.file() == null ? source.chosenByLok() : source)
        .orElseThrow(() -> notFound(word).at(reference.span()).usageError());
  }

  /// Whether this is a project workflow that runs in the place of a user's or a built-in one.
  ///
  /// A built-in name that is not reserved is the project's to use. Its file then stands in for the
  /// built-in one only if lok chose it.
  public boolean shadows(WorkflowSource source) {
    if (source.origin() != WorkflowSource.Origin.PROJECT) {
      return false;
    }
    List<WorkflowSource> all = named(source.name());
    return all.stream().anyMatch(other -> Objects.equals(other.file(), source.file()))
        && all.stream()
            .filter(other -> source.isChosenByLok() || !givesWay(other))
            .anyMatch(other -> other.origin() != WorkflowSource.Origin.PROJECT);
  }

  MarkdownWorkflow.Home homeOf(WorkflowSource source) {
    String path = String.valueOf(source.file());
    if (folders.containsKey(Path.of(path).getParent())) {
      return MarkdownWorkflow.Home.LOK;
    }
    return path.matches("(?s).*/\\.[\\w-]+/(commands?|prompts)/.*")
        ? MarkdownWorkflow.Home.AGENT
        : MarkdownWorkflow.Home.ELSEWHERE;
  }

  /// Takes from each folder the file with the first of the suffixes that it has.
  private List<WorkflowSource> inFolders(String name, List<String> suffixes) {
    var found = new ArrayList<WorkflowSource>();
    if (!name.contains("/") && !name.contains("\0")) {
      folders.forEach(
          (folder, origin) ->
              suffixes.stream()
                  .map(suffix -> folder.resolve(name + suffix))
                  .filter(Files::isRegularFile)
                  .findFirst()
                  .ifPresent(file -> found.add(new WorkflowSource(name, origin, file))));
    }
    return found;
  }

  /// The workflows that a word such as `hunt.toml` names, if no file is at that path.
  private Stream<WorkflowSource> withFileName(String word) {
    return isMarkdown(word)
        ? inFolders(withoutSuffix(word), List.of(MD)).stream()
        : named(withoutSuffix(word)).stream()
            .filter(source -> !source.isMarkdown() && !givesWay(source));
  }

  private static List<WorkflowSource> inOrder(
      List<WorkflowSource> byName, List<WorkflowSource> nearby) {
    var found = new ArrayList<>(byName);
    boolean nearbyWins = !nearby.isEmpty() && !found.isEmpty() && givesWay(found.getLast());
    found.addAll(nearbyWins ? found.size() - 1 : found.size(), nearby);
    return found;
  }

  /// Whether this is a built-in workflow whose name is not reserved. Users may have had a file of
  /// that name before lok did, and it must keep running.
  private static boolean givesWay(WorkflowSource source) {
    return source.origin() == WorkflowSource.Origin.BUILT_IN
        && !TomlText.data("workflow/reserved-names.toml")
            .get("names")
            .texts()
            .contains(source.name());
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
    if (!isPath(word)
        && !word.contains("\0")
        && !atPath(environment.resolve(word + MD)).isEmpty()) {
      return Diagnostic.error("there is no workflow `" + word + "`")
          .help("to use " + word + MD + " as a prompt, write its whole name");
    }
    return isPath(word)
        ? Diagnostic.error("there is no workflow file " + word)
            .help("check the path; `lok workflow list` shows those that have a name")
        : Diagnostic.error("there is no workflow `" + word + "`").help(suggestionFor(word));
  }

  /// `lok run` is easily typed for `lok runs` or `lok workflow`.
  private String suggestionFor(String word) {
    return switch (word) {
      case "list", "show" ->
          "did you mean `lok workflow %s`, or `lok runs %s` for earlier runs?"
              .formatted(word, word);
      case "logs", "wait", "stop", "pick", "resume", "undo", "prune" ->
          "did you mean `lok runs " + word + "`?";
      default -> TypoSuggester.help(word, all().stream().map(WorkflowSource::name).toList());
    };
  }

  static boolean isMarkdown(String file) {
    return file.toLowerCase(Locale.ROOT).endsWith(MD);
  }

  private static boolean isPath(String word) {
    return word.contains("/") || hasSuffix(word);
  }

  private static boolean hasSuffix(String file) {
    return file.endsWith(TOML) || isMarkdown(file);
  }

  private static String withoutSuffix(String name) {
    return hasSuffix(name) ? name.substring(0, name.lastIndexOf('.')) : name;
  }
}
