package dev.lok.run;

import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.ReadOnlyPolicy;
import dev.lok.project.Trust;

/// Who asks for a run. This decides whether the run may write, and what counts as trust.
public enum Requester {
  /// The user, at a terminal or in a script.
  PERSON,
  /// An agent that the user has allowed to write, with `lok mcp --allow-writes`.
  WRITING_AGENT,
  /// An agent that may run only built-in workflows that do not edit, post or store.
  READ_ONLY_AGENT;

  public boolean mayWrite() {
    return this != READ_ONLY_AGENT;
  }

  /// Returns the workflow if this requester may run it in its project, and throws otherwise.
  ///
  /// A person who names the project's own workflow thereby trusts it. An agent never does.
  PreparedWorkflow admit(PreparedWorkflow prepared, Trust.Consent consent) {
    if (!mayWrite()) {
      ReadOnlyPolicy.require(prepared);
    }
    return prepared.trusted(this != PERSON, consent);
  }
}
