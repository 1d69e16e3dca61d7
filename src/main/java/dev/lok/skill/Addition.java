package dev.lok.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.files.Folders;
import dev.lok.skill.content.Content;
import dev.lok.skill.source.Origin;
import dev.lok.skill.store.Pin;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One item of an [Adding], held against what the lock and the store have at its place.
final class Addition {
  private static final String CHOICES =
      "--as NAME adds it under another name, and --force backs up what is there and replaces it";

  private static final int LONGEST_FILE_NAME = 255;

  private final Revision revision;
  private final Library library;
  private final boolean force;
  private final Content content;
  private final String digest;
  private final Origin origin;
  private final @Nullable Pin earlier;

  /// The source is the very folder in the store, which is then locked where it stands.
  private final boolean isInPlace;

  /// The lock has these files already, under this name and from this source.
  private final boolean isRepeat;

  private final Pin pin;
  private final Holding holding;

  /// The digest of what the store has there now; empty if it has nothing.
  private final String installed;

  Addition(Adding.Item item, Revision revision, boolean force) {
    this.revision = revision;
    this.library = revision.library();
    this.force = force;
    Path place = library.shelf().placeOf(item.kind(), item.name());
    content = item.snapshot().content(item.path(), library.observer()::warn);
    digest = content.digest();
    origin = item.origin();
    earlier = revision.pinAt(place);
    isInPlace = library.isSource(origin, place);
    isRepeat = earlier != null && earlier.name().equals(item.name()) && locksSameFiles(earlier);
    pin =
        isRepeat && (isInPlace || !force)
            ? requireNonNull(earlier)
            : new Pin(item.kind(), item.name(), isInPlace ? null : origin, digest, digest);
    holding = Holding.of(pin, library.shelf());
    installed = library.installed(holding).digest();
  }

  /// The failure, if something is in the way. `replaces` lets unlocked files give way.
  Optional<Receipt> obstacle(boolean replaces) {
    Optional<String> tooLong =
        content.files().keySet().stream()
            .flatMap(path -> Stream.of(path.split("/", -1)))
            .filter(name -> name.getBytes(UTF_8).length > LONGEST_FILE_NAME)
            .findFirst();
    if (tooLong.isPresent()) {
      return failed(
          "`"
              + holding.name()
              + "` has a file whose name is too long for a disk: "
              + Words.glimpse(tooLong.get(), 40),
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

  /// The failure, if something is in the way in an agent's folder.
  Optional<Receipt> obstacleInAgents(Linker linker) {
    Linker.Result links =
        revision.withoutStaging(
            () -> linker.link(holding, keepsFiles() ? installed : digest, () -> content));
    return links.obstacles().isEmpty()
        ? Optional.empty()
        : Optional.of(Receipt.of(holding, Receipt.State.FAILED).because(links.obstacles()));
  }

  Content content() {
    return content;
  }

  Screening screen() {
    return isRepeat ? Screening.skipped(holding) : Screening.of(holding, content, Optional.empty());
  }

  /// Puts the files, the pin and the links into the revision.
  Receipt stage(Linker linker) {
    Linker.Result links = keepsFiles() ? keep(linker) : write(linker);
    Receipt.State done = isRepeat && keepsFiles() ? Receipt.State.OK : Receipt.State.ADDED;
    return Receipt.of(holding, done).seenBy(links.agents());
  }

  private Linker.Result keep(Linker linker) {
    if (installed.equals(digest)) {
      revision.placed(pin, () -> content);
    }
    lock(pin);
    return linker.link(holding, installed, library.installed(holding)::cachedContent);
  }

  private Linker.Result write(Linker linker) {
    if (displacesFiles()) {
      revision.backUp(holding.place());
    }
    Pin written = pin.accepting(digest);
    revision.write(Holding.of(written, library.shelf()), content);
    lock(written);
    return linker.link(holding, digest, () -> content);
  }

  private void lock(Pin entry) {
    if (origin.commit() == null) {
      revision.remember(content);
    }
    revision.pin(entry);
  }

  private boolean locksSameFiles(Pin other) {
    return isInPlace
        ? other.sha256().equals(digest)
        : other.upstream().equals(digest)
            && other.origin() != null
            && library.sources().respelled(other.origin()).followsSame(origin);
  }

  /// Adding something again leaves the user's edits to it alone, unless it is forced.
  private boolean keepsFiles() {
    return installed.equals(digest) || (isRepeat && !force && !installed.isEmpty());
  }

  private boolean displacesFiles() {
    return !keepsFiles() && Folders.isTaken(holding.place());
  }

  private Optional<Receipt> nameTaken(@Nullable Origin holder) {
    String message =
        "the name `"
            + holding.name()
            + "` is taken"
            + (holder == null ? "" : ", by the one from " + holder.label());
    if (isInPlace) {
      return failed(message, "`lok skill lock` accepts your edits");
    }
    return holder != null && library.sources().respelled(holder).followsSame(origin)
        ? failed(message, "`lok skill update` brings it up to date, and keeps your edits")
        : failed(message, CHOICES);
  }

  private Optional<Receipt> failed(String message, String help) {
    return Optional.of(
        Receipt.of(holding, Receipt.State.FAILED).because(Diagnostic.error(message).help(help)));
  }

  private String shownPlace() {
    return library.environment().display(holding.place());
  }
}
