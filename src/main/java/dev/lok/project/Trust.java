package dev.lok.project;

import dev.lok.config.Hub;
import dev.lok.config.Risk;
import dev.lok.config.TrustStore;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.SourceFile;
import dev.lok.workflow.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Keeps a cloned project from running its code through lok before the user agrees.
public final class Trust {
  /// Asks the user about what a project wants. A yes is remembered.
  @FunctionalInterface
  public interface Consent {
    boolean isGiven(List<Diagnostic> reasons);
  }

  private final Workspace workspace;
  private final TrustStore store;

  public Trust(Workspace workspace) {
    this.workspace = workspace;
    this.store = new TrustStore(workspace.environment().places());
  }

  /// Refuses unless the user agrees to the project's settings and to the workflow files in use.
  public void require(Map<SourceFile, Source> workflows, Consent consent) {
    var risks = new ArrayList<>(settings());
    workflows.forEach(
        (file, source) -> {
          if (workspace.catalog().shadows(source)) {
            risks.add(Risk.ofWorkflow(source.name(), file));
          }
        });
    require(risks, consent);
  }

  /// Refuses unless the user agrees to what the project says about these hubs.
  public void requireHubs(List<Hub> hubs, boolean writes, Consent consent) {
    require(Risk.inHubs(workspace.files(), hubs, writes), consent);
  }

  private void require(List<Risk> risks, Consent consent) {
    List<Diagnostic> objections = objections(risks, consent);
    if (!objections.isEmpty()) {
      throw new DiagnosticException(ExitCode.USAGE, objections);
    }
  }

  /// The workspace, without the project's settings if the user does not agree to them.
  public Workspace agreedPart(Consent consent, Consumer<Diagnostic> warnings) {
    List<Diagnostic> objections = objections(settings(), consent);
    if (objections.isEmpty()) {
      return workspace;
    }
    objections.forEach(objection -> warnings.accept(objection.as(Diagnostic.Severity.WARNING)));
    warnings.accept(Diagnostic.warning("going on without this project's settings"));
    return workspace.withoutProjectSettings();
  }

  /// Remembers everything that the project asks for now, and returns it.
  public List<Risk> approveAll() {
    List<Risk> risks = current();
    if (!risks.isEmpty()) {
      approve(risks);
    }
    return risks;
  }

  void approve(List<Risk> risks) {
    store.approve(workspace.project().root(), risks, current());
  }

  private List<Diagnostic> objections(List<Risk> risks, Consent consent) {
    if (workspace.environment().variable("LOK_TRUST").equals(Optional.of("1"))) {
      return List.of();
    }
    List<Risk> open = store.unapproved(workspace.project().root(), risks);
    if (open.isEmpty()) {
      return List.of();
    }
    var reasons = new ArrayList<>(open.stream().map(Trust::describe).toList());
    if (consent.isGiven(List.copyOf(reasons))) {
      approve(open);
      return List.of();
    }
    String help = "if you trust this project, run `lok trust`; --trust allows it for one command";
    // The first is the one that --json shows, and the last is the one that people read.
    reasons.set(0, reasons.getFirst().help(help));
    reasons.set(reasons.size() - 1, reasons.getLast().help(help));
    return reasons;
  }

  private static Diagnostic describe(Risk risk) {
    return Diagnostic.error(
            "this project is not trusted, and its " + risk.subject() + " " + risk.reason())
        .at(risk.span());
  }

  private List<Risk> settings() {
    return Risk.inSettings(workspace.files(), workspace.config(), workspace.environment());
  }

  private List<Risk> current() {
    return Stream.concat(
            Stream.concat(
                settings().stream(),
                Risk.inHubs(workspace.files(), workspace.config().sharing().hubs().values(), true)
                    .stream()),
            workspace.catalog().all().stream()
                .filter(workspace.catalog()::shadows)
                .map(
                    source ->
                        Risk.ofWorkflow(
                            source.name(), source.read(workspace.environment(), _ -> {}))))
        .toList();
  }
}
