package dev.lok.skill.history;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import java.util.Optional;

/// The version in a source that an installed skill's files are based on.
///
/// @param files empty if that version is no longer available, or if the skill is based on none
public record MergeBase(Optional<SkillFiles> files, Certainty certainty) {
  /// A skill may be published only if its base is `CERTAIN`.
  public enum Certainty {
    CERTAIN,
    /// The files lack a change of the source. They may never have had it, or an edit may undo it.
    /// The base lies before that change, so a merge keeps it.
    LACKS_A_CHANGE,
    /// The source's history no longer holds the version that was installed.
    REWRITTEN
  }

  public static MergeBase certain(Optional<SkillFiles> files) {
    return new MergeBase(files, Certainty.CERTAIN);
  }

  public boolean isCertain() {
    return certainty == Certainty.CERTAIN;
  }

  /// Whether the base is certain, and is these files.
  public boolean is(SkillFiles version) {
    return isCertain() && files.filter(base -> Overlap.isSame(base, version)).isPresent();
  }

  /// The error for a base that is not certain. It lists the ways to continue.
  public Diagnostic refusal(LibraryEntry entry) {
    String name = entry.name();
    String keep = "to replace the hub's with yours, run `lok skill publish --force " + name + "`";
    String take = "run `lok skill update --force " + name + "`, which backs yours up";
    if (certainty == Certainty.REWRITTEN) {
      return Diagnostic.error(rewritten(entry))
          .help("nothing was changed; to take what it has now, " + take + "\n" + keep);
    } else if (files.isEmpty()) {
      return Diagnostic.error(
              "your `"
                  + name
                  + "` has little in common with the locked one, and lok cannot tell whether it is an edit or another skill")
          .help("nothing was changed; to take the locked one, " + take + "\n" + keep);
    }
    return Diagnostic.error(
            "your `"
                + name
                + "` lacks a change that its source has, and lok cannot tell whether you undid it or never had it")
        .help(
            "nothing was changed; `lok skill diff "
                + name
                + "` shows how yours differs\nto keep that change and your edits, run `lok skill update "
                + name
                + "`\n"
                + keep);
  }

  /// The warning for an update that continues although the base is not certain.
  public Diagnostic warning(LibraryEntry entry) {
    return certainty == Certainty.REWRITTEN
        ? Diagnostic.warning(rewritten(entry))
        : Diagnostic.warning(
                "your `" + entry.name() + "` lacked a change that its source has, and now has it")
            .help("if you had undone it on purpose, the backup has your version");
  }

  private static String rewritten(LibraryEntry entry) {
    return "the history of the source of `"
        + entry.name()
        + "` was rewritten, and no longer holds the version that yours stems from";
  }
}
