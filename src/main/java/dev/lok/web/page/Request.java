package dev.lok.web.page;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.journal.Journal;
import dev.lok.project.Workspace;
import dev.lok.run.RunService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/// One request for a view or an action. It reads the settings afresh, as a command does.
public final class Request {
  private final WebContext context;
  private final Map<String, List<String>> values;
  private final List<Diagnostic> warnings = new CopyOnWriteArrayList<>();

  /// Creates a request whose values are the named parts of its path, its query and its form.
  public Request(WebContext context, Map<String, List<String>> values) {
    this.context = context;
    this.values = Map.copyOf(values);
  }

  public WebContext context() {
    return context;
  }

  /// Returns every value with this name, such as the boxes that were ticked.
  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /// Returns the value with this name, unless it is missing or empty.
  public Optional<String> find(String name) {
    return all(name).stream().findFirst().filter(value -> !value.isEmpty());
  }

  public String get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                Diagnostic.error("the request has no `" + name + "`")
                    .help("fill it in, and try again")
                    .usageError());
  }

  /// Returns a value that must be one of these words. The first is the default.
  public String choice(String name, List<String> words) {
    String word = find(name).orElse(words.getFirst());
    if (!words.contains(word)) {
      throw Diagnostic.error("`" + name + "` cannot be `" + word + "`")
          .help("choose one of " + String.join(", ", words))
          .usageError();
    }
    return word;
  }

  public <E extends Enum<E>> E choice(String name, E[] constants) {
    List<String> words = Stream.of(constants).map(MessageText::keyword).toList();
    return constants[words.indexOf(choice(name, words))];
  }

  /// Whether the request is about the user's global skills, and not the project's.
  public boolean isGlobal() {
    return choice("scope", List.of("project", "global")).equals("global");
  }

  /// Returns a whole number of 1 or more.
  public int number(String name, int fallback) {
    String text = find(name).orElse(String.valueOf(fallback));
    if (!text.matches("[1-9][0-9]{0,8}")) {
      throw Diagnostic.error("`" + name + "` cannot be `" + text + "`")
          .help("write a whole number of 1 or more")
          .usageError();
    }
    return Integer.parseInt(text);
  }

  /// Shows a warning above the view, or with the action's notice.
  public void warn(Diagnostic warning) {
    warnings.add(warning);
  }

  public List<Diagnostic> warnings() {
    return warnings.stream().distinct().toList();
  }

  public Workspace workspace() {
    return context
        .options()
        .open(context.environment(), context.trustsProject(), context.processes(), this::warn);
  }

  public Journal journal() {
    return new Journal(context.environment().directories(), this::warn);
  }

  public RunService runs() {
    return context.runs().apply(this::warn);
  }

  /// Returns the line that does the same in a terminal, from the words after `lok`.
  public String command(String... words) {
    return context.command(List.of(words));
  }
}
