package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Item;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.Pin;
import java.util.List;
import java.util.Optional;

/// Gets the files that a pin stands for, and never any others.
record Originals(Library library) {
  /// The files that belong, with any edits that were accepted.
  Content locked(Pin pin) throws InterruptedException {
    if (pin.origin() != null && !pin.hasAcceptedEdits()) {
      return upstream(pin);
    }
    return library
        .cache()
        .get(pin.sha256())
        .orElseThrow(
            () ->
                Diagnostic.error(
                        "`"
                            + pin.name()
                            + "` was locked as it stood in a project, and no source has those files"
                            + (library.cache().isDamaged(pin.sha256())
                                ? "; their copy in the cache is damaged"
                                : ""))
                    .help(
                        "take them from the project's git; if it lacks them, whoever locked them should commit "
                            + library
                                .environment()
                                .display(library.shelf().placeOf(pin.kind(), pin.name()))
                            + (pin.origin() == null
                                ? ""
                                : "; `lok skill update --force` takes the source's files instead"))
                    .objection());
  }

  /// The files as the source had them when they were locked.
  Content upstream(Pin pin) throws InterruptedException {
    Origin origin = pin.origin();
    if (origin == null) {
      return locked(pin);
    }
    library.sources().requireAllowed(origin);
    Optional<Content> cached =
        origin.commit() == null ? library.cache().get(pin.upstream()) : Optional.empty();
    if (cached.isPresent()) {
      return cached.get();
    }
    Content content = library.sources().content(source(pin, origin), origin.path(), pin.upstream());
    if (!content.digest().equals(pin.upstream()) || !fits(content, pin.kind())) {
      throw Diagnostic.error(
              "the files of `"
                  + pin.name()
                  + "` in "
                  + origin.label()
                  + " do not match the lock\nlocked: "
                  + pin.upstream()
                  + "\nfound:  "
                  + content.digest())
          .help(
              (origin.commit() == null ? "the source has changed" : "the lock may have been edited")
                  + "; if you trust the source, `lok skill update` takes what it has now")
          .objection();
    }
    if (origin.commit() == null) {
      library.cache().put(content);
    }
    return content;
  }

  /// As [#upstream], or nothing if the files can no longer be had.
  Optional<Content> ifAvailable(Pin pin) throws InterruptedException {
    try {
      return Optional.of(upstream(pin));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  /// The pin that edited files started from, as far as this machine's record tells.
  /// [MergeBaseFinder] knows better where the source has a history.
  Pin ancestor(Holding holding, Pin pin) {
    return library.installed(holding).digest().equals(pin.sha256()) || pin.hasAcceptedEdits()
        ? pin
        : library.placements().at(holding.place()).filter(old -> old.origin() != null).orElse(pin);
  }

  /// Whether the source has other bytes than were locked, or has changed which files are
  /// executable.
  boolean differs(Holding holding, Pin pin, Content latest) throws InterruptedException {
    return !latest.digest().equals(pin.upstream())
        || (holding.isPresent()
            && !library
                .installed(holding)
                .cachedContent()
                .executables()
                .equals(latest.executables())
            && !upstream(pin).executables().equals(latest.executables()));
  }

  /// What the source has now, and where.
  record Latest(Origin origin, Content content) {}

  /// Follows a skill that has moved, if just one of its name is left.
  Latest latest(Pin pin, Origin origin) throws InterruptedException {
    Snapshot now = library.sources().latest(origin);
    String path =
        isAt(now.tree(), origin.path(), pin.kind())
            ? origin.path()
            : onlyPathOf(now, pin.kind(), pin.name())
                .orElseThrow(
                    () ->
                        Diagnostic.error(
                                "`" + pin.name() + "` is no longer in " + now.origin().label())
                            .help(
                                "your copy stays; remove it, or add it from its new place with --force")
                            .failure());
    return new Latest(now.origin().at(path), library.sources().content(now, path, pin.upstream()));
  }

  static boolean isAt(Tree tree, String path, Pin.Kind kind) {
    return tree.find(path)
        .filter(
            spot ->
                kind == Pin.Kind.SKILL
                    ? SkillFile.among(Tree.itemsOf(spot).keySet()).isPresent()
                    : spot.item() instanceof Item.File)
        .isPresent();
  }

  /// Nothing if none or several have the name.
  static Optional<String> onlyPathOf(Snapshot snapshot, Pin.Kind kind, String name) {
    List<Offer> namesakes =
        Offer.allIn(snapshot, kind, "").stream()
            .filter(offer -> offer.name().equals(name))
            .toList();
    return namesakes.size() == 1 ? Optional.of(namesakes.getFirst().path()) : Optional.empty();
  }

  /// If the source fails, the error tells why the cache did not serve.
  private Snapshot source(Pin pin, Origin origin) throws InterruptedException {
    try {
      return library.sources().locked(origin);
    } catch (DiagnosticException e) {
      if (origin.commit() != null || !library.cache().isDamaged(pin.upstream())) {
        throw e;
      }
      throw Diagnostic.error(
              "the copy of `"
                  + pin.name()
                  + "` in the cache is damaged"
                  + (library.sources().isOffline() && !library.sources().isAtHand(origin)
                      ? ""
                      : ", and " + e.firstError().message()))
          .help(e.firstError().help())
          .failure();
    }
  }

  private static boolean fits(Content content, Pin.Kind kind) {
    return content.files().containsKey("") == (kind == Pin.Kind.WORKFLOW);
  }
}
