package dev.lok.web.changes;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.ScanVerdict;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.ops.ChangeReview.Planned;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.AgentLink;
import dev.lok.web.changes.ChangeObserver.Observed;
import dev.lok.web.changes.PreviewItem.Status;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Describes each change of a dry run, while the operation still has the files at hand.
final class ItemDescriber {
  private static final int MOST_FILES = 30;

  private final FileChanges fileChanges = new FileChanges();

  PreviewItem describe(Batch batch, Observed observed) {
    Planned change = observed.change();
    SkillLibrary library = observed.library();
    LibraryEntry entry = change.entry();
    OperationResult result = change.result();
    List<String> switched =
        batch instanceof Batch.Switch toggle ? switched(toggle, library, entry) : List.of();
    Status status =
        batch instanceof Batch.Switch && isDone(result) && switched.isEmpty()
            ? Status.UNCHANGED
            : status(result, library);
    boolean hasFiles = change.origin() != null && status != Status.UNCHANGED;
    Json.Obj facts =
        switch (batch) {
          case Batch.Add _ -> added(change, library);
          case Batch.Update _ -> updated(change);
          case Batch.Remove _ -> removed(entry, library);
          case Batch.Switch toggle ->
              Json.object()
                  .with(toggle.on() ? "gains" : "loses", names(switched, library))
                  .with("sharing", names(toggle.sharing(), library));
        };
    return new PreviewItem(
        batch,
        batch.nameOf(change),
        entry.name(),
        status,
        entry.place(),
        observed.fingerprint(),
        status == Status.UNCHANGED
            ? Json.object()
            : facts
                .with("noun", MessageText.keyword(entry.kind()))
                .with("state", MessageText.keyword(result.state()))
                .with("findings", Json.array(result.findings(), ScanFinding::toJson))
                .with("backups", paths(observed.backups().stream(), library)),
        result.problems(),
        hasFiles ? diff(batch, change, library) : StoredDiff.NONE,
        hasFiles ? edits(observed) : StoredDiff.NONE);
  }

  private static boolean isDone(OperationResult result) {
    return result.state().code() == ExitCode.DONE;
  }

  private static Status status(OperationResult result, SkillLibrary library) {
    if (!isDone(result)) {
      return Status.REFUSED;
    }
    if (result.state() == OperationResult.State.OK
        || result.state() == OperationResult.State.LIVE) {
      return Status.UNCHANGED;
    }
    return new ScanVerdict(result.entry(), result.findings()).blocksUnder(library.policy())
        ? Status.RISKY
        : Status.READY;
  }

  /// Returns the agents that gain or lose the skill.
  private static List<String> switched(
      Batch.Switch toggle, SkillLibrary library, LibraryEntry entry) {
    Set<String> seeing = SwitchPlanner.seeing(library, entry, toggle.agents());
    return toggle.agents().stream().filter(id -> seeing.contains(id) != toggle.on()).toList();
  }

  private static Json.Obj added(Planned change, SkillLibrary library) {
    SkillFiles files = change.files();
    String description =
        SkillFile.among(files.files().keySet())
            .map(path -> files.files().get(path))
            .map(Blob::bytes)
            .map(bytes -> SkillFile.read(bytes, SkillFile.NAME).description())
            .orElse("");
    return Json.object()
        .with("description", MessageText.glimpse(description, 1024))
        .with("source", label(change.origin()))
        .with("place", library.environment().display(change.entry().place()))
        .with("gains", names(change.result().agents(), library))
        .with("files", Json.strings(files.files().keySet().stream().limit(MOST_FILES).toList()))
        .with("more_files", Math.max(0, files.files().size() - MOST_FILES));
  }

  private static Json.Obj updated(Planned change) {
    String before = label(change.entry().origin());
    String after = label(change.origin());
    return Json.object()
        .with("source", after.isEmpty() ? before : after)
        .with("installed", after.isEmpty() || after.equals(before) ? "" : before);
  }

  private static Json.Obj removed(LibraryEntry entry, SkillLibrary library) {
    Stream<Path> links =
        library.slotsOf(entry).stream()
            .filter(link -> isLoks(link.state()) || link.isTextLink())
            .map(AgentLink::path);
    return Json.object()
        .with("source", label(entry.origin()))
        .with("live", entry.isLive())
        .with("loses", names(library.agentsOf(entry), library))
        .with("goes", paths(Stream.concat(Stream.of(entry.place()), links), library));
  }

  private static boolean isLoks(AgentLink.State state) {
    return switch (state) {
      case LINK, COPY, EDITED_COPY -> true;
      case ABSENT, BROKEN_LINK, FOREIGN -> false;
    };
  }

  /// After a conflict nothing is written, so the diff is the source's own change.
  private StoredDiff diff(Batch batch, Planned change, SkillLibrary library) {
    SkillFiles before;
    if (batch instanceof Batch.Add || !change.entry().isPresent()) {
      before = SkillFiles.NONE;
    } else if (change.result().state() == OperationResult.State.CONFLICT) {
      before = change.base().orElse(SkillFiles.NONE);
    } else {
      before = library.installed(change.entry()).cachedContent();
    }
    return fileChanges.between(before, change.files(), change.entry().folder());
  }

  private StoredDiff edits(Observed observed) {
    Planned change = observed.change();
    SkillLibrary library = observed.library();
    boolean isMerge = change.result().state() != OperationResult.State.UPDATED;
    boolean hasBackup = observed.backups().contains(change.entry().place());
    LibraryEntry entry = change.entry();
    return change
        .base()
        .filter(_ -> entry.isPresent() && (isMerge || hasBackup))
        .map(
            base ->
                fileChanges.between(base, library.installed(entry).against(base), entry.folder()))
        .orElse(StoredDiff.NONE);
  }

  private static String label(@Nullable LockedSource origin) {
    return origin == null ? "" : origin.label();
  }

  private static Json names(Collection<String> ids, SkillLibrary library) {
    return Json.strings(
        library.agents().all().stream()
            .filter(agent -> ids.contains(agent.id()))
            .map(Agent::name)
            .toList());
  }

  private static Json paths(Stream<Path> paths, SkillLibrary library) {
    return Json.strings(paths.map(library.environment()::display).toList());
  }
}
