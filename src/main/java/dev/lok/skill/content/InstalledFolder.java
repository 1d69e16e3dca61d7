package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.files.Folders;
import dev.lok.git.Checkout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/// Reads an installed skill or workflow as its author intended it. [Litter] is left out, and git's
/// changes to line endings, modes and links are undone.
public record InstalledFolder(Path place, Checkout checkout) {
  /// Returns the files, using the form in `reference` wherever the difference is not an edit.
  /// Litter is included only if `reference` has it.
  public SkillFiles against(SkillFiles reference) {
    return against(reference, _ -> false);
  }

  /// Like [#against], but replaces each link with a copy of its target, as a source would have it.
  public SkillFiles asSource(SkillFiles reference, Consumer<Diagnostic> warnings) {
    return followed(against(reference, entry -> entry.endsWith(".git")), warnings);
  }

  /// Returns the files, if some reading of them has this digest.
  public Optional<SkillFiles> matching(String digest) {
    SkillFiles files = SkillFiles.withoutLitter(place);
    if (files.digest().equals(digest)) {
      return Optional.of(files);
    }
    return DigestSearch.find(
        digest,
        withCopies(read(SkillFiles.NONE, _ -> false), _ -> true),
        litter(),
        checkout.tracked()::contains,
        checkout::mayConvert);
  }

  /// Whether exactly these bytes are on disk.
  public boolean holdsBytes(SkillFiles content) {
    return content.files().entrySet().stream()
        .allMatch(
            entry -> {
              Path file = place.resolve(entry.getKey());
              Blob blob = entry.getValue();
              return Files.isRegularFile(file)
                  && blob.hasBytesOf(
                      new Blob(DiskTreeReader.read(file, blob.bytes().length + 1), blob.mode()));
            });
  }

  private SkillFiles against(SkillFiles reference, Predicate<Path> isLeftOut) {
    SortedMap<String, Blob> known = reference.files();
    // Publishing turns a link into a copy, so the lock describes the copy.
    var files =
        new TreeMap<>(
            withCopies(
                    read(reference, isLeftOut),
                    path ->
                        known.containsKey(path) || !known.subMap(path + "/", path + "0").isEmpty())
                .files());
    files.replaceAll(
        (path, blob) -> {
          Blob model = known.get(path);
          if (blob.mode() == Blob.Mode.LINK) {
            return blob;
          }
          return model == null ? asNew(path, blob) : like(model, path, blob);
        });
    return new SkillFiles(files);
  }

  private Blob asNew(String path, Blob blob) {
    Blob plain = LineEndings.toLf(blob);
    return (!plain.hasBytesOf(blob) && checkout.wouldStoreLineFeeds(path) ? plain : blob)
        .executable(checkout.isExecutable(path, blob.mode() == Blob.Mode.EXECUTABLE));
  }

  private Blob like(Blob model, String path, Blob blob) {
    Blob spelled = blob.hasBytesOf(model) ? blob : LineEndings.like(model, blob);
    Blob result = spelled.hasBytesOf(blob) || checkout.mayConvert(path) ? spelled : blob;
    return blob.mode() != model.mode()
            && checkout.explainsMode(path, blob.mode() == Blob.Mode.EXECUTABLE)
        ? result.executable(model.mode() == Blob.Mode.EXECUTABLE)
        : result;
  }

  private SkillFiles read(SkillFiles reference, Predicate<Path> isLeftOut) {
    Path root = Folders.resolved(place);
    var shipped = new TreeSet<>(reference.files().keySet());
    Set<Path> litter = Set.copyOf(Litter.in(root, shipped).stream().map(root::resolve).toList());
    var files = new TreeMap<>(SkillFiles.at(place, isLeftOut.or(litter::contains)).files());
    files.replaceAll(
        (path, blob) -> {
          Blob model = reference.files().get(path);
          // Install may write a copy where git still tracks a link. Such a copy must not be read as
          // link text.
          return (model == null || !model.hasBytesOf(blob))
                  && blob.couldBeLinkTarget()
                  && checkout.isLinkAsText(path)
              ? new Blob(blob.bytes(), Blob.Mode.LINK)
              : blob;
        });
    return new SkillFiles(files);
  }

  /// Returns the litter that a lock could cover, which excludes anything over the size limits.
  private SkillFiles litter() {
    var files = new TreeMap<String, Blob>();
    for (String path : Litter.in(place, new TreeSet<>())) {
      Path entry = place.resolve(path);
      if (UnpackLimits.wouldAdmit(entry)) {
        new Diagnostics()
            .attempt(() -> SkillFiles.at(entry, _ -> false))
            .orElse(SkillFiles.NONE)
            .files()
            .forEach((inner, blob) -> files.put(inner.isEmpty() ? path : path + "/" + inner, blob));
      }
    }
    return new SkillFiles(files);
  }

  /// Replaces the chosen links with their targets, if those are inside the skill.
  private SkillFiles withCopies(SkillFiles content, Predicate<String> isChosen) {
    var files = new TreeMap<>(content.files());
    var links = new TreeSet<>(files.keySet());
    links.removeIf(path -> !content.isLink(path) || !isChosen.test(path));
    if (!links.isEmpty()) {
      SortedMap<String, Blob> followed = followed(content, _ -> {}).files();
      for (String link : links) {
        var copies = new TreeMap<>(followed.subMap(link + "/", link + "0"));
        copies.putAll(followed.subMap(link, link + "\0"));
        if (!copies.isEmpty()) {
          files.remove(link);
          files.putAll(copies);
        }
      }
    }
    return new SkillFiles(files);
  }

  private SkillFiles followed(SkillFiles content, Consumer<Diagnostic> warnings) {
    var files = new TreeMap<>(content.files());
    files.replaceAll(
        (path, blob) -> blob.mode() == Blob.Mode.LINK ? relative(path, blob.text()) : blob);
    var tree = new SourceTree(new SkillFiles(files).toFolder());
    return tree.content(new SourceTree.Spot("", tree.top()), warnings);
  }

  /// Makes an absolute link to one of the skill's own files relative, so that it is not treated as
  /// leaving the skill.
  private Blob relative(String path, String target) {
    String inside = target;
    for (Path top : List.of(place, Folders.resolved(place))) {
      if (target.startsWith(top + "/")) {
        inside =
            "../".repeat(Path.of(path).getNameCount() - 1)
                + target.substring(top.toString().length() + 1);
      }
    }
    return new Blob(inside.getBytes(UTF_8), Blob.Mode.LINK);
  }
}
