package dev.lok.project;

import dev.lok.config.BackendSettings;
import dev.lok.config.Config;
import dev.lok.config.Hub;
import dev.lok.config.trust.CliFiles;
import dev.lok.config.trust.SettingRisks;
import dev.lok.config.trust.TrustRequirement;
import dev.lok.config.trust.TrustStore;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.files.Folders;
import dev.lok.workflow.Loader;
import dev.lok.workflow.SkillReferences;
import dev.lok.workflow.WorkflowSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Decides which of a project's settings and files lok may use. No other class reads `--trust`,
/// `LOK_TRUST` or the stored consent.
public final class Trust {
  private static final String HELP =
      "if you trust this project, run `lok trust`; --trust allows it for one command";

  /// Asks the user about what a project wants. A yes is remembered.
  @FunctionalInterface
  public interface Consent {
    boolean isGiven(List<Diagnostic> reasons);
  }

  /// Who chose a run's workflow.
  public enum Starter {
    /// The user named it.
    USER,
    /// A command such as `lok review` looked it up for the user.
    COMMAND,
    /// An agent, through `lok mcp`.
    AGENT
  }

  /// A run that is about to start.
  ///
  /// @param isProjectsOwn whether its workflow is a file of the project
  /// @param skills the `skills` of its steps
  /// @param backends the backends that the run may ask
  public record Run(
      Starter starter,
      boolean isProjectsOwn,
      Map<SourceFile, WorkflowSource> workflows,
      List<Located<String>> skills,
      Set<String> backends) {}

  private final Workspace workspace;
  private final TrustStore store;

  public Trust(Workspace workspace) {
    this.workspace = workspace;
    this.store = new TrustStore(workspace.environment().directories());
  }

  /// Returns the workspace for a run. Throws a usage error unless the user agrees to every setting,
  /// workflow and file of the project that the run needs consent for.
  public Workspace admit(Run run, Consent consent) {
    // A user who runs the project's own workflow by name has consented, as with `make`.
    if (isWhollyTrusted() || (run.starter() == Starter.USER && run.isProjectsOwn())) {
      return workspace.withConsent();
    }
    var requirements = new ArrayList<>(settings().values());
    run.workflows()
        .forEach(
            (file, source) -> {
              if (workspace.catalog().shadows(source)) {
                requirements.add(TrustRequirement.ofWorkflow(source.name(), file));
              }
            });
    requirements.addAll(skillSources(run.skills(), run.workflows()));
    requirements.addAll(cliFiles(run.backends()));
    require(requirements, consent);
    return workspace;
  }

  /// Throws a usage error unless the user agrees to the project's settings.
  public void requireSettings(Consent consent) {
    require(settings().values(), consent);
  }

  /// Throws a usage error unless the user agrees to what the project says about these hubs and this
  /// profile.
  public void requireHubs(
      List<Hub> hubs, @Nullable String profile, boolean writes, Consent consent) {
    var requirements = new ArrayList<>(TrustRequirement.inHubs(workspace.files(), hubs, writes));
    if (profile != null) {
      settings()
          .forEach(
              (path, requirement) -> {
                if (path.getFirst().equals("profiles") && path.get(1).equals(profile)) {
                  requirements.add(requirement);
                }
              });
    }
    require(requirements, consent);
  }

  /// Throws a usage error unless the user has agreed to the frontmatter that the project gives to
  /// agents. This never prompts the user.
  public void requireFrontmatter() {
    require(settingsUnder(Set.of(List.of("skills", "frontmatter"))), _ -> false);
  }

  /// Throws a usage error unless the user agrees to what the project says about search by meaning:
  /// which backend does it, and that backend's settings.
  public void requireEmbeddings(Consent consent) {
    String backend = workspace.config().sharing().skills().embeddings();
    if (backend != null) {
      require(
          settingsUnder(Set.of(List.of("skills", "embeddings"), List.of("backends", backend))),
          consent);
    }
  }

  /// The settings that need consent, and whose paths start with one of these pairs of keys.
  private List<TrustRequirement> settingsUnder(Set<List<String>> starts) {
    return settings().entrySet().stream()
        .filter(setting -> starts.contains(setting.getKey().stream().limit(2).toList()))
        .map(Map.Entry::getValue)
        .toList();
  }

  /// Returns why the backend may not be asked, given the project's files as they are now. This
  /// never prompts the user.
  public Optional<Diagnostic> objectionTo(String backend) {
    if (isWhollyTrusted()) {
      return Optional.empty();
    }
    try {
      return unapproved(cliFiles(List.of(backend))).stream()
          .findFirst()
          .map(requirement -> describe(requirement).help(HELP));
    } catch (DiagnosticException e) {
      return Optional.of(e.firstError());
    }
  }

  /// Whether a command that manages the project's skills may write at this path.
  ///
  /// Without this check, a setting or a symbolic link in a cloned project could make the command
  /// write outside the project, or into git's hooks.
  public boolean allowsWriting(Path path) {
    Path root = Folders.resolved(workspace.project().root());
    Path real = Folders.resolved(path);
    return isWhollyTrusted()
        || (real.startsWith(root)
            && (!SettingRisks.isInGit(root.relativize(real).toString())
                || agreedPathsInGit()
                    .anyMatch(agreed -> real.startsWith(root.resolve(agreed).normalize()))));
  }

  /// The workspace, without the project's settings and files if the user does not agree to them.
  public Workspace agreedPart(Consent consent, Consumer<Diagnostic> warnings) {
    if (isWhollyTrusted()) {
      return workspace;
    }
    var requirements = new ArrayList<>(settings().values());
    requirements.addAll(cliFiles(workspace.config().backends().keySet()));
    List<TrustRequirement> refused = refused(requirements, consent);
    if (refused.isEmpty()) {
      return workspace;
    }
    objections(refused).forEach(each -> warnings.accept(each.as(Diagnostic.Severity.WARNING)));
    warnings.accept(Diagnostic.warning("going on without this project's settings"));
    Workspace own = workspace.withoutProjectSettings();
    // A CLI loads the folder's files even to report its status, so it must run in another folder.
    var trust = new Trust(own);
    if (trust.unapproved(trust.cliFiles(own.config().backends().keySet())).isEmpty()) {
      return own;
    }
    Path home = workspace.environment().directories().home();
    return own.in(Files.isDirectory(home) ? home : Path.of("/"));
  }

  /// Stores consent to everything that the project needs it for now, and returns those things.
  public List<TrustRequirement> approveAll() {
    List<TrustRequirement> requirements = current();
    if (!requirements.isEmpty()) {
      approve(requirements);
    }
    return requirements;
  }

  /// Stores consent to the project's `defaults.backends`, if it is the list that the user has just
  /// chosen.
  public void approveDefaults(List<String> chosen) {
    List<TrustRequirement> requirements = settingsUnder(Set.of(List.of("defaults", "backends")));
    if (!requirements.isEmpty() && workspace.backends().defaults().equals(chosen)) {
      approve(requirements);
    }
  }

  /// Whether the user has agreed to the wave in this file, as it is now.
  public boolean allowsWave(Path file, TrustRequirement wave) {
    return isWhollyTrusted() || store.unapproved(file, List.of(wave)).isEmpty();
  }

  /// Stores consent to one wave. It has an entry of its own, under the file's path, so that it and
  /// the project's other consent never replace each other, even in a lok that knows no waves.
  public void approveWave(Path file, TrustRequirement wave) {
    store.approve(file, List.of(wave), List.of());
  }

  /// Throws a usage error unless the user agrees to run the scripts in a skill's evals. The consent
  /// has an entry of its own, under the path of their file, since a skill may lie in no project.
  public void requireChecks(Path file, TrustRequirement checks, Consent consent) {
    if (isWhollyTrusted() || store.unapproved(file, List.of(checks)).isEmpty()) {
      return;
    }
    Diagnostic reason =
        Diagnostic.error(checks.subject() + " " + checks.reason()).at(checks.span());
    if (!consent.isGiven(List.of(reason))) {
      throw reason.help("read them, then pass --trust, or agree at a terminal").usageError();
    }
    store.approve(file, List.of(checks), List.of());
  }

  public void forgetWave(Path file) {
    store.forget(file);
  }

  void approve(List<TrustRequirement> requirements) {
    store.approve(workspace.project().root(), requirements, current());
  }

  private boolean isWhollyTrusted() {
    return workspace.consented()
        || workspace.environment().variable("LOK_TRUST").equals(Optional.of("1"));
  }

  private void require(Collection<TrustRequirement> requirements, Consent consent) {
    List<TrustRequirement> refused = refused(requirements, consent);
    if (!refused.isEmpty()) {
      throw new DiagnosticException(ExitCode.USAGE, objections(refused));
    }
  }

  /// Asks the user about the requirements that have no consent yet. Returns them if the answer is
  /// no.
  private List<TrustRequirement> refused(
      Collection<TrustRequirement> requirements, Consent consent) {
    List<TrustRequirement> open = isWhollyTrusted() ? List.of() : unapproved(requirements);
    if (!open.isEmpty() && consent.isGiven(open.stream().map(Trust::describe).toList())) {
      approve(open);
      return List.of();
    }
    return open;
  }

  private List<TrustRequirement> unapproved(Collection<TrustRequirement> requirements) {
    return store.unapproved(workspace.project().root(), List.copyOf(requirements));
  }

  private static List<Diagnostic> objections(List<TrustRequirement> requirements) {
    var reasons = new ArrayList<>(requirements.stream().map(Trust::describe).toList());
    // The help goes on the first error, which --json shows, and on the last, which people read.
    reasons.set(0, reasons.getFirst().help(HELP));
    reasons.set(reasons.size() - 1, reasons.getLast().help(HELP));
    return reasons;
  }

  private static Diagnostic describe(TrustRequirement requirement) {
    return Diagnostic.error(
            "this project is not trusted, and its "
                + requirement.subject()
                + " "
                + requirement.reason())
        .at(requirement.isCliFile() ? null : requirement.span());
  }

  private Map<List<String>, TrustRequirement> settings() {
    return SettingRisks.in(workspace.files(), workspace.environment());
  }

  /// The sources that the project's own workflow files would have lok fetch a skill from.
  private static List<TrustRequirement> skillSources(
      List<Located<String>> skills, Map<SourceFile, WorkflowSource> files) {
    var requirements = new ArrayList<TrustRequirement>();
    for (Located<String> skill : skills) {
      Span span = skill.span();
      WorkflowSource file = span == null ? null : files.get(span.file());
      if (span != null
          && file != null
          && file.origin() == WorkflowSource.Origin.PROJECT
          && SkillReferences.isSource(skill.value())) {
        requirements.add(TrustRequirement.ofSkillSource(file.name(), skill.value(), span));
      }
    }
    return requirements;
  }

  /// The project's files that these backends would load. Backends that are not installed are
  /// skipped.
  private List<TrustRequirement> cliFiles(Collection<String> backends) {
    return backends.stream()
        .filter(name -> workspace.backends().lack(name).isEmpty())
        .flatMap(name -> workspace.backends().settings(name).stream())
        .map(BackendSettings::preset)
        .distinct()
        .flatMap(preset -> new CliFiles(preset, workspace.environment()).requirements().stream())
        .toList();
  }

  /// The paths in `.git` that the user's own config names, or that the user has agreed to.
  private Stream<String> agreedPathsInGit() {
    List<TrustRequirement> naming =
        settings().entrySet().stream()
            .filter(
                requirement -> Set.of("agents", "skills").contains(requirement.getKey().getFirst()))
            .map(Map.Entry::getValue)
            .toList();
    Config config =
        (unapproved(naming).isEmpty() ? workspace : workspace.withoutProjectSettings()).config();
    return Stream.concat(
            config.agents().values().stream().flatMap(agent -> agent.projectDir().stream()),
            config.sharing().skills().instructions().stream())
        .filter(SettingRisks::isInGit);
  }

  private List<TrustRequirement> current() {
    var requirements = new ArrayList<>(settings().values());
    requirements.addAll(
        TrustRequirement.inHubs(
            workspace.files(), workspace.config().sharing().hubs().values(), true));
    for (WorkflowSource source : workspace.catalog().all()) {
      if (workspace.catalog().shadows(source.chosenByLok())) {
        requirements.add(
            TrustRequirement.ofWorkflow(
                source.name(), source.read(workspace.environment(), _ -> {})));
      }
      if (source.origin() == WorkflowSource.Origin.PROJECT) {
        var problems = new Diagnostics();
        var loader = new Loader(workspace.catalog(), workspace.environment(), problems);
        problems
            .attempt(() -> loader.load(source))
            .flatMap(loaded -> loaded)
            .ifPresent(
                workflow ->
                    requirements.addAll(
                        skillSources(SkillReferences.in(workflow), loader.files())));
      }
    }
    requirements.addAll(cliFiles(workspace.config().backends().keySet()));
    return requirements;
  }
}
