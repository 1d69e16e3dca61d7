package dev.lok.engine;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.memory.Intake;
import dev.lok.memory.Memory;
import dev.lok.process.Environment;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;

/// Puts the JSON in a step's text into memory.
record StoreRunner(Run run, Address at) {
  Outcome run(Action.Store store, Scope scope) throws InterruptedException {
    String text = store.prompt().render(scope);
    run.replay().noteStore(at);
    Environment environment = run.workspace().environment();
    Memory memory = Memory.of(run.workspace().project(), environment.places());
    return Once.of(run, at, text, "store", text)
        .run(
            () -> {
              try {
                Intake intake =
                    Intake.of(
                        run.veil().secrets().maskKeys(text),
                        memory.project(),
                        environment.clock().instant());
                intake.rejects().forEach(reject -> run.warn(at, reject + ", so it is not stored"));
                // What a stub says is made up, and must not be remembered as true.
                if (run.stubs() == null) {
                  memory.store(intake.entries());
                } else {
                  run.tell(at, "with --stub, memory is left as it is");
                }
                return Outcome.of(intake.summary());
              } catch (DiagnosticException e) {
                return Outcome.failed(Fault.of("store", e.firstError()));
              }
            });
  }
}
