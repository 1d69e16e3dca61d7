package dev.lok.skill.history;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import java.util.Optional;

/// The version of its source that an installed skill's files stem from.
///
/// @param files empty if they can no longer be had, or if the skill stems from no version
public record MergeBase(Optional<SkillFiles> files, Certainty certainty) {
  /// With any but the first, nothing may be published from the files.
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

  /// Why lok does not go on with a base that is not certain, and the ways on.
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

  /// What an update that goes on with a base that is not certain has to say.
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
