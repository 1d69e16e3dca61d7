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
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.Folders;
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

/// Decides what lok takes from a project. Nothing else weighs `--trust`, `LOK_TRUST` or the record.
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
  /// @param backends those that it may ask
  public record Run(
      Starter starter,
      boolean isProjectsOwn,
      Map<SourceFile, WorkflowSource> workflows,
      Set<String> backends) {}

  private final Workspace workspace;
  private final TrustStore store;

  public Trust(Workspace workspace) {
    this.workspace = workspace;
    this.store = new TrustStore(workspace.environment().directories());
  }

  /// The workspace for the run. Refuses unless the user agrees to all that the run rests on.
  public Workspace admit(Run run, Consent consent) {
    // To name the project's own workflow is to consent, as with `make`.
    if (isWhollyTrusted() || (run.starter() == Starter.USER && run.isProjectsOwn())) {
      return workspace.withConsent();
    }
    var risks = new ArrayList<>(settings().values());
    run.workflows()
        .forEach(
            (file, source) -> {
              if (workspace.catalog().shadows(source)) {
                risks.add(TrustRequirement.ofWorkflow(source.name(), file));
              }
            });
    risks.addAll(cliFiles(run.backends()));
    require(risks, consent);
    return workspace;
  }

  /// Refuses unless the user agrees to the project's settings.
  public void requireSettings(Consent consent) {
    require(settings().values(), consent);
  }

  /// Refuses unless the user agrees to what the project says about these hubs and this profile.
  public void requireHubs(
      List<Hub> hubs, @Nullable String profile, boolean writes, Consent consent) {
    var risks = new ArrayList<>(TrustRequirement.inHubs(workspace.files(), hubs, writes));
    if (profile != null) {
      settings()
          .forEach(
              (path, risk) -> {
                if (path.getFirst().equals("profiles") && path.get(1).equals(profile)) {
                  risks.add(risk);
                }
              });
    }
    require(risks, consent);
  }

  /// Why the backend may not be asked with the project's files as they are now. It asks nobody.
  public Optional<Diagnostic> objectionTo(String backend) {
    if (isWhollyTrusted()) {
      return Optional.empty();
    }
    try {
      return unapproved(cliFiles(List.of(backend))).stream()
          .findFirst()
          .map(risk -> describe(risk).help(HELP));
    } catch (DiagnosticException e) {
      return Optional.of(e.firstError());
    }
  }

  /// Whether a command that manages the project's skills may write at this path.
  ///
  /// A setting or a link of a clone could otherwise lead it out of the project, or to git's hooks.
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
    var risks = new ArrayList<>(settings().values());
    risks.addAll(cliFiles(workspace.config().backends().keySet()));
    List<TrustRequirement> refused = refused(risks, consent);
    if (refused.isEmpty()) {
      return workspace;
    }
    objections(refused).forEach(each -> warnings.accept(each.as(Diagnostic.Severity.WARNING)));
    warnings.accept(Diagnostic.warning("going on without this project's settings"));
    Workspace own = workspace.withoutProjectSettings();
    // A CLI loads the folder's files even to report its status, so it is then asked elsewhere.
    var trust = new Trust(own);
    if (trust.unapproved(trust.cliFiles(own.config().backends().keySet())).isEmpty()) {
      return own;
    }
    Path home = workspace.environment().directories().home();
    return own.in(Files.isDirectory(home) ? home : Path.of("/"));
  }

  /// Remembers everything that the project asks for now, and returns it.
  public List<TrustRequirement> approveAll() {
    List<TrustRequirement> risks = current();
    if (!risks.isEmpty()) {
      approve(risks);
    }
    return risks;
  }

  void approve(List<TrustRequirement> risks) {
    store.approve(workspace.project().root(), risks, current());
  }

  private boolean isWhollyTrusted() {
    return workspace.consented()
        || workspace.environment().variable("LOK_TRUST").equals(Optional.of("1"));
  }

  private void require(Collection<TrustRequirement> risks, Consent consent) {
    List<TrustRequirement> refused = refused(risks, consent);
    if (!refused.isEmpty()) {
      throw new DiagnosticException(ExitCode.USAGE, objections(refused));
    }
  }

  /// The risks that the user has not agreed to, and does not agree to when asked.
  private List<TrustRequirement> refused(Collection<TrustRequirement> risks, Consent consent) {
    List<TrustRequirement> open = isWhollyTrusted() ? List.of() : unapproved(risks);
    if (!open.isEmpty() && consent.isGiven(open.stream().map(Trust::describe).toList())) {
      approve(open);
      return List.of();
    }
    return open;
  }

  private List<TrustRequirement> unapproved(Collection<TrustRequirement> risks) {
    return store.unapproved(workspace.project().root(), List.copyOf(risks));
  }

  private static List<Diagnostic> objections(List<TrustRequirement> risks) {
    var reasons = new ArrayList<>(risks.stream().map(Trust::describe).toList());
    // The first is the one that --json shows, and the last is the one that people read.
    reasons.set(0, reasons.getFirst().help(HELP));
    reasons.set(reasons.size() - 1, reasons.getLast().help(HELP));
    return reasons;
  }

  private static Diagnostic describe(TrustRequirement risk) {
    return Diagnostic.error(
            "this project is not trusted, and its " + risk.subject() + " " + risk.reason())
        .at(risk.isCliFile() ? null : risk.span());
  }

  private Map<List<String>, TrustRequirement> settings() {
    return SettingRisks.in(workspace.files(), workspace.environment());
  }

  /// The files that these backends would load, as far as this machine has the backends.
  private List<TrustRequirement> cliFiles(Collection<String> backends) {
    return backends.stream()
        .filter(name -> workspace.backends().lack(name).isEmpty())
        .flatMap(name -> workspace.backends().settings(name).stream())
        .map(BackendSettings::preset)
        .distinct()
        .flatMap(preset -> new CliFiles(preset, workspace.environment()).risks().stream())
        .toList();
  }

  /// The paths in `.git` that the user's own config names, or that the user has agreed to.
  private Stream<String> agreedPathsInGit() {
    List<TrustRequirement> naming =
        settings().entrySet().stream()
            .filter(risk -> Set.of("agents", "skills").contains(risk.getKey().getFirst()))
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
    var risks = new ArrayList<>(settings().values());
    risks.addAll(
        TrustRequirement.inHubs(
            workspace.files(), workspace.config().sharing().hubs().values(), true));
    for (WorkflowSource source : workspace.catalog().all()) {
      if (workspace.catalog().shadows(source)) {
        risks.add(
            TrustRequirement.ofWorkflow(
                source.name(), source.read(workspace.environment(), _ -> {})));
      }
    }
    risks.addAll(cliFiles(workspace.config().backends().keySet()));
    return risks;
  }
}
