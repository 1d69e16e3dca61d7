package dev.lok.skill.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.Sha256;
import dev.lok.git.Checkout;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.InstalledFolder;
import dev.lok.skill.content.SkillFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/// The link or copy of one skill in one [AgentFolder].
///
/// A link's target shows that lok made it. A copy has no such sign, because the same bytes could be
/// the user's own folder or even the skill's source. lok therefore records each copy that it makes.
///
/// @param place the skill's folder in the store
public record AgentLink(AgentFolder agentFolder, Path place, LokDirectories directories) {
  private static final String RECORD_VERSION = "1 ";

  /// What is currently at the link's path.
  public enum State {
    ABSENT,
    LINK,
    /// A link that is dangling, points to another skill in the store, or was checked out as text.
    BROKEN_LINK,
    /// An unedited copy that lok made.
    COPY,
    EDITED_COPY,
    /// Something that lok did not put there.
    FOREIGN
  }

  public Path path() {
    return agentFolder.folder().resolve(requireNonNull(place.getFileName()));
  }

  public State state() {
    if (Files.isSymbolicLink(path())) {
      Path target = Folders.resolved(path());
      return target.equals(Folders.resolved(place))
          ? State.LINK
          : !Files.exists(target) || target.startsWith(store()) ? State.BROKEN_LINK : State.FOREIGN;
    }
    if (!Files.exists(path())) {
      return State.ABSENT;
    }
    if (isTextLink()) {
      return State.BROKEN_LINK;
    }
    return !Files.exists(record())
        ? State.FOREIGN
        : isAsRecorded() ? State.COPY : State.EDITED_COPY;
  }

  /// Whether this is lok's link, checked out by git as a text file.
  public boolean isTextLink() {
    return TextLinks.target(path()).filter(Folders.resolved(place)::equals).isPresent();
  }

  /// Whether the copy matches its record. Litter from running the copy's scripts does not count as
  /// an edit.
  private boolean isAsRecorded() {
    String record = new String(DiskTreeReader.read(record(), 100), UTF_8);
    var folder = new InstalledFolder(path(), new Checkout(null, path()));
    return record.startsWith(RECORD_VERSION)
        && new Diagnostics()
            .attempt(() -> folder.matching(record.substring(RECORD_VERSION.length())).isPresent())
            .orElse(false);
  }

  /// Creates a relative link. It makes a copy instead if that is requested or the disk does not
  /// support links.
  public void fill(Supplier<SkillFiles> content, boolean copy, FileTransaction transaction) {
    fill(content, copy, _ -> {}, transaction);
  }

  /// Creates the link or copy. For a copy, `finish` runs after the files are written.
  public void fill(
      Supplier<SkillFiles> content,
      boolean copy,
      FileTransaction.Builder finish,
      FileTransaction transaction) {
    transaction.put(
        path(),
        staged -> {
          if (copy || !link(staged, transaction)) {
            SkillFiles files = content.get();
            files.writeTo(staged);
            finish.build(staged);
            transaction.put(
                record(), file -> Files.writeString(file, RECORD_VERSION + files.digest()));
          } else if (Files.exists(records()) && Files.exists(record())) {
            transaction.remove(record());
          }
        });
  }

  /// Whether this is a copy only because the agent has frontmatter of its own. Without that
  /// frontmatter it becomes a link again, unlike a copy that the user asked for.
  public boolean isCopyForFrontmatter() {
    return Files.exists(records()) && Files.exists(frontmatterMark());
  }

  public void markCopyForFrontmatter(boolean isSo, FileTransaction transaction) {
    if (isSo && !isCopyForFrontmatter()) {
      transaction.put(frontmatterMark(), Files::createFile);
    } else if (!isSo && isCopyForFrontmatter()) {
      transaction.remove(frontmatterMark());
    }
  }

  public void clear(FileTransaction transaction) {
    markCopyForFrontmatter(false, transaction);
    transaction.remove(path());
    if (!Files.isSymbolicLink(path()) && Files.exists(record())) {
      transaction.remove(record());
    }
  }

  private boolean link(Path staged, FileTransaction transaction) {
    Path target = transaction.resolvingFolder(place);
    try {
      Files.createSymbolicLink(staged, agentFolder.real().relativize(target));
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  private Path store() {
    return Folders.resolved(requireNonNull(place.getParent()));
  }

  private Path frontmatterMark() {
    return record().resolveSibling(record().getFileName() + ".frontmatter");
  }

  /// Most users have no copies. Looking for this folder first spares them a hash for each link.
  private Path records() {
    return directories.state().resolve("copies");
  }

  private Path record() {
    return records().resolve(Sha256.hex(agentFolder.real() + "/" + place.getFileName()));
  }
}
