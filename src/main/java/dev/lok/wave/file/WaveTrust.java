package dev.lok.wave.file;

import dev.lok.config.trust.TrustRequirement;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import dev.lok.workflow.Catalog;
import dev.lok.workflow.Loader;
import dev.lok.workflow.WorkflowSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Decides whether a wave may run with nobody watching.
///
/// Consent covers the wave's file, and the files of the project that hold the workflows it may run.
/// It does not cover the backlog, the project's settings or any other wave.
public record WaveTrust(Workspace workspace) {
  /// lok may run these to repair a wave's branch, though the wave does not name them.
  private static final List<String> REPAIRS = List.of("integrate", "ci-fix");

  /// The workflows are read anew each time, so a pull between two turns is noticed.
  public boolean isTrusted(Wave wave) {
    return new Trust(workspace).allowsWave(wave.file(), requirement(wave));
  }

  public void trust(Wave wave) {
    new Trust(workspace).approveWave(wave.file(), requirement(wave));
  }

  /// Returns a digest of all that consent to the wave covers.
  public String fingerprint(Wave wave) {
    return requirement(wave).fingerprint();
  }

  /// Throws a usage error unless the wave still has the [#fingerprint] that the user was shown.
  public void requireAsShown(Wave wave, String shown) {
    if (!fingerprint(wave).equals(shown)) {
      throw Diagnostic.error(
              "wave `"
                  + wave.name()
                  + "`, or a workflow that it runs, has changed since it was shown")
          .help("load the page again, and read it before you run it")
          .usageError();
    }
  }

  /// The error for a wave that is not trusted.
  public static Diagnostic objection(Wave wave) {
    return Diagnostic.error(
            "wave `" + wave.name() + "`, or a workflow that it runs, is new or has changed")
        .help("read " + wave.source().name() + ", and then run `lok trust`");
  }

  /// The workflow files that count as part of the wave. The user's own and the built-in ones do
  /// not, since no pull can change them.
  public Map<SourceFile, WorkflowSource> workflowFiles(Wave wave) {
    Path root = workspace.project().root();
    // A turn starts in the root, where a file such as `do.toml` can replace a built-in workflow.
    var catalog = new Catalog(workspace.environment().in(root), root);
    var loader = new Loader(catalog, workspace.environment(), new Diagnostics());
    Stream.concat(wave.workflows().stream(), REPAIRS.stream())
        .filter(name -> !catalog.named(name).isEmpty())
        .map(catalog::find)
        .forEach(loader::load);
    var files = new LinkedHashMap<>(loader.files());
    files
        .values()
        .removeIf(
            source ->
                source.origin() == WorkflowSource.Origin.USER
                    || source.origin() == WorkflowSource.Origin.BUILT_IN);
    return files;
  }

  private TrustRequirement requirement(Wave wave) {
    var texts = new ArrayList<>(List.of(wave.source().text()));
    workflowFiles(wave)
        .forEach((file, source) -> texts.addAll(List.of(source.name(), file.text())));
    return TrustRequirement.ofWave(wave.name(), wave.source(), texts);
  }
}
