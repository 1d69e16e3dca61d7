package dev.lok.web.changes;

import dev.lok.files.Sha256;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.ChangeReview;
import dev.lok.skill.store.AgentLink;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/// Follows one run of an operation. A preview and its application both see changes through this
/// class, so equal fingerprints mean that the same thing happens.
final class ChangeObserver implements ChangeReview {
  private final Consumer<Observed> consumer;
  private int earlierBackups;

  /// One change, with what it backs up.
  record Observed(Planned change, SkillLibrary library, List<Path> backups) {
    /// Returns a digest of what is installed, what would replace it, and what comes with that.
    String fingerprint() {
      LibraryEntry entry = change.entry();
      OperationResult result = change.result();
      if (result.state() == OperationResult.State.OK && change.origin() == null) {
        return "unchanged"; // Most skills of a large update end here, without being read again.
      }
      List<String> links =
          library.slotsOf(entry).stream()
              .filter(link -> link.state() != AgentLink.State.ABSENT)
              .map(link -> link.path() + " " + link.state())
              .toList();
      return Sha256.hex(
          Arrays.asList(
                  entry,
                  entry.isLive() ? "" : library.installed(entry).digest(),
                  links,
                  result.entry(),
                  result.state(),
                  result.findings(),
                  result.state() == OperationResult.State.ADDED ? result.agents() : "",
                  change.files().digest(),
                  change.files().executables(),
                  backups)
              .toString());
    }
  }

  ChangeObserver(Consumer<Observed> consumer) {
    this.consumer = consumer;
  }

  @Override
  public void check(Planned change, LibraryTransaction transaction) {
    List<Path> all = transaction.backups();
    List<Path> own = List.copyOf(all.subList(earlierBackups, all.size()));
    earlierBackups = all.size();
    consumer.accept(new Observed(change, transaction.library(), own));
  }
}
