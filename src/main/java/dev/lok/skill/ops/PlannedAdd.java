package dev.lok.skill.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.OperationResult;
import dev.lok.skill.ScanVerdict;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.live.LiveSkill;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.AgentChoice;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One item of an [AddOperation], compared with what the lock and the store already have under its
/// name.
final class PlannedAdd {
  private static final String CHOICES =
      "--as NAME adds it under another name, and --force backs up what is there and replaces it";

  private static final int LONGEST_FILE_NAME = 255;

  private final LibraryTransaction transaction;
  private final SkillLibrary library;
  private final boolean force;
  private final SkillFiles content;
  private final String digest;
  private final LockedSource origin;
  private final @Nullable LockEntry earlier;

  /// Whether the source is the skill's own folder in the store. That folder is locked without being
  /// copied.
  private final boolean isInPlace;

  /// Whether the lock already has these files, under this name and from this source.
  private final boolean isRepeat;

  private final LockEntry lockEntry;
  private final LibraryEntry entry;

  /// The digest of what the store has there now; empty if it has nothing.
  private final String installed;

  PlannedAdd(
      AddOperation.Item item,
      SkillFiles content,
      LibraryTransaction transaction,
      LinkOptions options,
      Linker linker) {
    this.transaction = transaction;
    this.library = transaction.library();
    this.force = options.force();
    Path place = library.paths().placeOf(item.kind(), item.name());
    this.content = content;
    digest = content.digest();
    origin = item.origin();
    earlier = transaction.pinAt(place);
    boolean isLinked =
        options.live()
            || library.liveLink(place).isInPlace()
            || (earlier != null && earlier.live());
    isInPlace = !isLinked && library.isSource(origin, place);
    isRepeat =
        earlier != null
            && earlier.name().equals(item.name())
            && (options.live() ? linksSameFolder(earlier) : locksSameFiles(earlier));
    LockEntry hashed =
        isRepeat && (isInPlace || !force)
            ? requireNonNull(earlier)
            : new LockEntry(item.kind(), item.name(), isInPlace ? null : origin, digest, digest);
    AgentChoice agents = linker.choiceOnAdding(earlier);
    lockEntry =
        options.live() ? LockEntry.live(item.name(), origin, agents) : hashed.choosing(agents);
    entry = LibraryEntry.of(lockEntry, library.paths());
    installed = isLinked ? "" : library.installed(entry).digest();
  }

  /// Returns a failure if the item cannot be put into the store. If `replaces` is set, unlocked
  /// files there are no obstacle.
  Optional<OperationResult> obstacle(boolean replaces) {
    Optional<Diagnostic> unfit = entry.isLive() ? live().obstacle() : Optional.empty();
    if (unfit.isPresent()) {
      return unfit.map(OperationResult.of(entry, OperationResult.State.FAILED)::because);
    }
    Optional<String> tooLong =
        content.files().keySet().stream()
            .flatMap(path -> Stream.of(path.split("/", -1)))
            .filter(name -> name.getBytes(UTF_8).length > LONGEST_FILE_NAME)
            .findFirst();
    if (tooLong.isPresent()) {
      return failed(
          "`"
              + entry.name()
              + "` has a file whose name is too long for a disk: "
              + MessageText.glimpse(tooLong.get(), 40),
          "shorten it in the source, to " + LONGEST_FILE_NAME + " bytes");
    }
    if (isInPlace && displacesFiles()) {
      return failed(
          shownPlace() + " holds a .git or a symlink, so it cannot be locked where it is",
          "move it elsewhere and add it from there, or add the repository that it is a clone of");
    }
    if (force || isRepeat) {
      return Optional.empty();
    }
    if (earlier != null) {
      return nameTaken(earlier.origin());
    }
    return displacesFiles() && !replaces
        ? failed(shownPlace() + " is in the way, and lok did not put it there", CHOICES)
        : Optional.empty();
  }

  /// Returns a failure if something in an agent's folder is in the way.
  Optional<OperationResult> obstacleInAgents(Linker linker) {
    Linker.Result links =
        transaction.withoutStaging(
            () -> linker.link(entry, keepsFiles() ? installed : digest, () -> content));
    return links.obstacles().isEmpty()
        ? Optional.empty()
        : Optional.of(
            OperationResult.of(entry, OperationResult.State.FAILED).because(links.obstacles()));
  }

  SkillFiles content() {
    return content;
  }

  ScanVerdict screen() {
    return isRepeat ? ScanVerdict.skipped(entry) : ScanVerdict.of(entry, content, Optional.empty());
  }

  /// Adds the files, the lock entry and the links to the transaction.
  OperationResult stage(Linker linker) {
    if (entry.isLive()) {
      boolean isNew = !isRepeat || !live().isInstalled();
      live().link(transaction);
      transaction.pin(lockEntry);
      return OperationResult.of(
              entry, isNew ? OperationResult.State.ADDED : OperationResult.State.LIVE)
          .seenBy(linker.linkLive(entry).agents());
    }
    Linker.Result links = keepsFiles() ? keep(linker) : write(linker);
    OperationResult.State done =
        isRepeat && keepsFiles() ? OperationResult.State.OK : OperationResult.State.ADDED;
    return OperationResult.of(entry, done).seenBy(links.agents());
  }

  private Linker.Result keep(Linker linker) {
    if (installed.equals(digest)) {
      transaction.placed(lockEntry, () -> content);
    }
    lock(lockEntry);
    return linker.link(entry, installed, library.installed(entry)::cachedContent);
  }

  private Linker.Result write(Linker linker) {
    if (displacesFiles()) {
      transaction.backUp(entry.place());
    }
    LockEntry written = lockEntry.accepting(digest);
    transaction.write(LibraryEntry.of(written, library.paths()), content);
    lock(written);
    return linker.link(entry, digest, () -> content);
  }

  private void lock(LockEntry entry) {
    if (origin.commit() == null) {
      transaction.remember(content);
    }
    transaction.pin(entry);
  }

  private LiveSkill live() {
    return new LiveSkill(library, entry);
  }

  private boolean linksSameFolder(LockEntry other) {
    return other.live()
        && library.sources().respelled(requireNonNull(other.origin())).followsSame(origin);
  }

  private boolean locksSameFiles(LockEntry other) {
    return isInPlace
        ? other.sha256().equals(digest)
        : other.upstream().equals(digest)
            && other.origin() != null
            && library.sources().respelled(other.origin()).followsSame(origin);
  }

  /// Adding an item again keeps the user's edits to it, unless `--force` is given.
  private boolean keepsFiles() {
    return installed.equals(digest) || (isRepeat && !force && !installed.isEmpty());
  }

  private boolean displacesFiles() {
    return entry.isLive()
        ? live().displacesFiles()
        : !keepsFiles()
            && Folders.isTaken(entry.place())
            && !library.liveLink(entry.place()).isInPlace();
  }

  private Optional<OperationResult> nameTaken(@Nullable LockedSource holder) {
    String message =
        "the name `"
            + entry.name()
            + "` is taken"
            + (holder == null ? "" : ", by the one from " + holder.label());
    if (isInPlace) {
      return failed(message, "`lok skill lock` accepts your edits");
    }
    boolean isLive = entry.isLive() || (earlier != null && earlier.live());
    return !isLive && holder != null && library.sources().respelled(holder).followsSame(origin)
        ? failed(message, "`lok skill update` brings it up to date, and keeps your edits")
        : failed(message, CHOICES);
  }

  private Optional<OperationResult> failed(String message, String help) {
    return Optional.of(
        OperationResult.of(entry, OperationResult.State.FAILED)
            .because(Diagnostic.error(message).help(help)));
  }

  private String shownPlace() {
    return library.environment().display(entry.place());
  }
}
