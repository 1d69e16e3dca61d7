package dev.lok.engine.event;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Where in a run something happens.
///
/// @param caller the step that runs this step's workflow, if one does
/// @param item the `for_each` index, or -1
/// @param turn the turn of an `until` loop, from 1, or 0
public record StepAddress(@Nullable StepAddress caller, String step, int item, int turn) {
  public static StepAddress of(@Nullable StepAddress caller, String step) {
    return new StepAddress(caller, step, -1, 0);
  }

  /// The step itself, apart from its items and turns.
  public StepAddress whole() {
    return of(caller, step);
  }

  /// `review[2]#3/scan`
  public String label() {
    return (caller == null ? "" : caller.label() + "/")
        + step
        + (item < 0 ? "" : "[" + item + "]")
        + (turn == 0 ? "" : "#" + turn);
  }

  /// `review/scan`
  public String path() {
    return caller == null ? step : caller.path() + "/" + step;
  }

  /// The labels of its step, and then of each step that this is nested in.
  public List<String> within() {
    var labels = new ArrayList<String>();
    for (StepAddress step = this; step != null; step = step.caller) {
      labels.add(step.whole().label());
    }
    return labels;
  }

  public boolean isInTurn() {
    return turn > 0 || (caller != null && caller.isInTurn());
  }

  /// The turns of the loops that it is in, which ask the same thing to hear something new.
  public String turns() {
    return (caller == null ? "" : caller.turns()) + (turn > 1 ? "#" + turn : "");
  }

  public StepAddress atItem(int index) {
    return new StepAddress(caller, step, index, turn);
  }

  public StepAddress atTurn(int number) {
    return new StepAddress(caller, step, item, number);
  }
}
