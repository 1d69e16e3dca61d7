package dev.lok.skill.ops;

import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.Linker;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.store.AgentLink;

/// Removes the links and copies of a skill that lok put into agents' folders.
record LinkRemover(SkillLibrary library) {
  void unlink(LibraryEntry entry, LibraryTransaction transaction) {
    var _ = unlink(entry, transaction, false);
  }

  /// Returns whether there was a link or a copy to remove.
  ///
  /// @param lacksRecords whether lok's record of its copies is lost, so that it must recognise a
  ///   copy by its files
  boolean unlink(LibraryEntry entry, LibraryTransaction transaction, boolean lacksRecords) {
    boolean found = false;
    for (AgentLink agentLink : library.slotsOf(entry)) {
      AgentLink.State state = agentLink.state();
      boolean needsBackup =
          state == AgentLink.State.EDITED_COPY
              || (state == AgentLink.State.FOREIGN
                  && lacksRecords
                  && Linker.looksLikeCopy(library, agentLink, entry));
      if (needsBackup) {
        transaction.backUp(agentLink.path());
      }
      if (needsBackup
          || state == AgentLink.State.LINK
          || state == AgentLink.State.COPY
          || agentLink.isTextLink()) {
        transaction.dropLitter(entry, agentLink.path());
        transaction.stage(agentLink::clear);
        found = true;
      } else if (state != AgentLink.State.ABSENT && agentLink.agentFolder().isDetected()) {
        library
            .listener()
            .note(
                library.environment().display(agentLink.path())
                    + " stays, since lok did not put it there.");
      }
    }
    return found;
  }
}
