package dev.lok.engine.step;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.ReplayableAction;
import dev.lok.engine.state.RunContext;
import dev.lok.memory.Memory;
import dev.lok.memory.MemoryInput;
import dev.lok.process.Environment;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;

/// Runs a `store` step, which saves the JSON in its prompt to memory.
public record StoreRunner(RunContext run, StepAddress at) {
  public ActionResult run(Action.Store store, Scope scope) throws InterruptedException {
    String text = store.prompt().render(scope);
    run.replay().noteStore(at);
    Environment environment = run.workspace().environment();
    Memory memory = Memory.of(run.workspace().project(), environment.directories());
    return ReplayableAction.of(run, at, text, "store", text)
        .run(
            () -> {
              try {
                MemoryInput input =
                    MemoryInput.of(
                        run.redactor().secrets().maskKeys(text),
                        memory.project(),
                        environment.clock().instant());
                input.rejects().forEach(reject -> run.warn(at, reject + ", so it is not stored"));
                // Answers from `--stub` are made up, so they must not be stored as facts.
                if (run.stubs() == null) {
                  memory.store(input.entries());
                } else {
                  run.tell(at, "with --stub, memory is left as it is");
                }
                return ActionResult.of(input.summary());
              } catch (DiagnosticException e) {
                return ActionResult.failed(StepError.of("store", e.firstError()));
              }
            });
  }
}
