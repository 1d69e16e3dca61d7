package dev.lok.skill.compat;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.stream.Collectors.toSet;

import dev.lok.agent.Agent;
import dev.lok.agent.McpSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Resources;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.process.ShellWords;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.spec.SkillFile;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Checks a skill's requirements against what is installed on this machine. It never runs the
/// skill's code or shows a variable's value.
public final class CompatibilityChecker {
  private static final Json CAPABILITIES = TomlText.data("skill/capabilities.toml");
  private static final Duration PROBE_LIMIT = Duration.ofSeconds(20);

  private final Environment environment;
  private final Path root;
  private final ProcessRunner processes;
  private final List<Agent> agents;
  private final Map<String, Boolean> packages = new HashMap<>();
  private @Nullable Set<String> servers;

  /// `agents` are the agents that would use the skills.
  public CompatibilityChecker(
      Environment environment, Path root, ProcessRunner processes, List<Agent> agents) {
    this.environment = environment;
    this.root = root;
    this.processes = processes;
    this.agents = agents;
  }

  public CompatibilityReport check(SkillFile skill, Path folder) {
    return check(requirements(skill, folder), DependencyFiles.in(folder), folder);
  }

  /// Like [#check], but starts no program. Returns empty if the skill needs Python packages, since
  /// only Python can tell whether they are installed.
  public Optional<CompatibilityReport> checkQuickly(SkillFile skill, Path folder) {
    List<Requirement> needs = requirements(skill, folder);
    List<Dependency> dependencies = DependencyFiles.in(folder);
    return needs.stream().anyMatch(need -> need.kind() == Requirement.Kind.PYTHON_PACKAGE)
            || dependencies.stream().anyMatch(Dependency.Python.class::isInstance)
        ? Optional.empty()
        : Optional.of(check(needs, dependencies, folder));
  }

  private CompatibilityReport check(
      List<Requirement> needs, List<Dependency> dependencies, Path folder) {
    return new CompatibilityReport(
        Stream.concat(
                needs.stream().flatMap(need -> lack(need).stream()),
                new DependencyCheck(environment, folder, this::probe).lacks(dependencies).stream())
            .toList());
  }

  private static List<Requirement> requirements(SkillFile skill, Path folder) {
    Path compat = folder.resolve("COMPAT.yaml");
    String text =
        Files.isRegularFile(compat, NOFOLLOW_LINKS)
            ? TextFiles.decode(DiskTreeReader.read(compat, TextFiles.MIB), "", _ -> {})
            : "";
    return RequirementParser.of(skill.fields(), text);
  }

  /// Runs the command that installs a missing requirement. Throws a `DiagnosticException` if it
  /// fails.
  public void install(CompatibilityReport.Lack lack) throws InterruptedException {
    packages.clear();
    ProcessResult done = run(lack.command(), "", Duration.ZERO).orElse(null);
    if (done == null || !done.succeeded()) {
      throw Diagnostic.error(
              "`"
                  + ShellWords.line(lack.command())
                  + "` failed"
                  + (done == null
                      ? ""
                      : ":\n" + MessageText.ending(done.stdout() + "\n" + done.stderr(), 8)))
          .help("run it yourself, or install it another way")
          .failure();
    }
  }

  private Optional<CompatibilityReport.Lack> lack(Requirement need) {
    String name = need.names().getFirst();
    return switch (need.kind()) {
      case PROGRAM ->
          need.names().stream().anyMatch(this::hasProgram)
              ? Optional.empty()
              : installable(need, need.installers(), "install it, and put it on the PATH");
      case VARIABLE ->
          advised(need, environment.variable(name).isPresent(), "export " + name + "=…");
      case PYTHON_PACKAGE -> pythonLack(need, name.replaceFirst("(?s)[^\\w.-].*", ""));
      case MCP_SERVER ->
          advised(
              need,
              servers().contains(name.toLowerCase(Locale.ROOT)),
              "register it with your agent, as with `claude mcp add`");
      case CAPABILITY -> capabilityLack(need, name);
      case OS ->
          advised(
              need,
              need.names().stream().anyMatch(CompatibilityChecker::isThisSystem),
              "use it on that system");
      case UNREADABLE -> advised(need, false, "fix that file");
      case NODE_PACKAGE, OTHER ->
          advised(need, false, "lok cannot check this; see the skill's text");
    };
  }

  private Optional<CompatibilityReport.Lack> capabilityLack(Requirement need, String name) {
    List<String> able =
        CAPABILITIES.fields().keySet().stream()
            .filter(id -> CAPABILITIES.get(id).texts().contains(name))
            .toList();
    List<String> here = agents.stream().map(Agent::id).toList();
    if (!Collections.disjoint(able, here)) {
      return Optional.empty();
    }
    return able.isEmpty() || here.isEmpty() || !CAPABILITIES.fields().keySet().containsAll(here)
        ? advised(
            new Requirement(need.kind(), name, true),
            false,
            "lok cannot tell whether your agent has it")
        : advised(need, false, "use an agent that has it: " + String.join(", ", able));
  }

  private Optional<CompatibilityReport.Lack> pythonLack(Requirement need, String name) {
    String python = hasProgram("python3") ? "python3" : "python";
    if (!name.matches("\\w[\\w.-]*") || !hasProgram(python)) {
      return advised(
          need,
          false,
          hasProgram(python)
              ? "that is not a valid package name"
              : "install Python 3, and then `pip install " + name + "`");
    }
    return packages.computeIfAbsent(name, _ -> hasPackage(python, name))
        ? Optional.empty()
        : installable(need, List.of(List.of(python, "-m", "pip", "install", name)), "");
  }

  private boolean hasPackage(String python, String name) {
    return probe(List.of(python, "-c", Resources.text("skill/has_package.py"), name), "")
        .isPresent();
  }

  /// Runs a short command, and returns its output if it succeeds.
  private Optional<String> probe(List<String> words, String input) {
    try {
      return run(words, input, PROBE_LIMIT)
          .filter(ProcessResult::succeeded)
          .map(ProcessResult::stdout);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Diagnostic.error("interrupted").failure();
    }
  }

  /// Runs a command outside the project, because Python would import the project's files and npm
  /// would read its settings.
  private Optional<ProcessResult> run(List<String> words, String input, Duration limit)
      throws InterruptedException {
    try {
      return Optional.of(
          processes.run(
              new ProcessSpec(
                  environment.findProgram(words.getFirst()).orElseThrow(IOException::new),
                  words.subList(1, words.size()),
                  Path.of("/"),
                  environment.variables(),
                  input,
                  limit),
              OutputListener.NONE));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private Optional<CompatibilityReport.Lack> installable(
      Requirement need, List<List<String>> commands, String otherwise) {
    List<String> usable =
        commands.stream()
            .filter(command -> hasProgram(command.getFirst()))
            .findFirst()
            .orElse(List.of());
    return Optional.of(
        new CompatibilityReport.Lack(
            need,
            commands.isEmpty()
                ? otherwise
                : ShellWords.line(usable.isEmpty() ? commands.getFirst() : usable),
            usable));
  }

  private boolean hasProgram(String name) {
    return name.matches("[^/\0]+") && environment.findProgram(name).isPresent();
  }

  private Set<String> servers() {
    if (servers == null) {
      servers =
          McpSettings.all(environment, root).stream()
              .flatMap(settings -> settings.servers(root).stream())
              .map(name -> name.toLowerCase(Locale.ROOT))
              .collect(toSet());
    }
    return servers;
  }

  private static Optional<CompatibilityReport.Lack> advised(
      Requirement need, boolean isMet, String advice) {
    return isMet
        ? Optional.empty()
        : Optional.of(new CompatibilityReport.Lack(need, advice, List.of()));
  }

  private static boolean isThisSystem(String name) {
    return name.matches(
        System.getProperty("os.name").startsWith("Mac")
            ? "(?i)darwin|macos|osx|unix|any|all"
            : "(?i)linux|unix|any|all");
  }
}
