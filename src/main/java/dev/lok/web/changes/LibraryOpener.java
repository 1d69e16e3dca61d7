package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.hub.SelectedHubs;
import dev.lok.hub.SkillNameResolver;
import dev.lok.project.Workspace;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.source.ProgressListener;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Opens the library of one request, and collects what its operations report. Each operation needs
/// a library of its own, as a command has, because a library remembers what it has read.
final class LibraryOpener implements ProgressListener {
  private final Workspace workspace;
  private final boolean global;
  private final @Nullable String profile;
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  LibraryOpener(Request request, boolean global) {
    this.workspace = request.workspace();
    this.global = global;
    this.profile = request.context().profile();
  }

  SkillLibrary open() {
    return new SkillLibrary(workspace, global, false, this);
  }

  /// Returns a resolver that asks nothing, so a name that needs an answer is an error.
  SkillNameResolver resolver(SkillLibrary library) {
    return new SkillNameResolver(
        library,
        () -> SelectedHubs.trusted(library, profile, List.of(), false, _ -> false),
        false,
        _ -> Optional.empty(),
        SkillNameResolver.PublicUse.NEVER);
  }

  List<Diagnostic> warnings() {
    return new ArrayList<>(warnings);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public void warn(Diagnostic problem) {
    warnings.add(problem);
  }

  @Override
  public void note(String text) {
    notes.add(text);
  }

  @Override
  public void progress(String source, String state) {}

  @Override
  public void count(String task, int done, int total) {}
}
