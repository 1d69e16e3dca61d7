package dev.lok.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BatchingViewTest {
  private static final StepAddress AT = StepAddress.of(null, "last");

  private final BlockingQueue<Event> shown = new LinkedBlockingQueue<>();
  private final List<Event> sent = new ArrayList<>();
  private final BatchingView view = new BatchingView(shown::add);

  private void send(Event event) {
    sent.add(event);
    view.accept(event);
  }

  private void startSteps(int count) {
    for (int step = 0; step < count; step++) {
      send(new Event.StepStarted(StepAddress.of(null, "s" + step)));
    }
  }

  @Test
  void aShortRunIsShownAtOnce() {
    startSteps(BatchingView.DIRECT_EVENTS);
    assertThat(shown).containsExactlyElementsOf(sent);
  }

  @Test
  void aWarningIsShownAtOnceAndAfterTheStepsBeforeIt() {
    startSteps(3 * BatchingView.DIRECT_EVENTS);
    send(new Event.Remark(AT, true, "look"));
    assertThat(shown).containsExactlyElementsOf(sent);
  }

  @Test
  void aStepIsShownThoughNoEventFollowsIt() throws InterruptedException {
    startSteps(BatchingView.DIRECT_EVENTS);
    shown.clear();
    for (int batch = 0; batch < 2; batch++) {
      send(new Event.StepStarted(AT));
      assertThat(shown.poll(1, TimeUnit.MINUTES)).isEqualTo(new Event.StepStarted(AT));
    }
  }

  @Test
  void aFlushLeavesNothingWaiting() {
    startSteps(3 * BatchingView.DIRECT_EVENTS);
    view.flush();
    assertThat(shown).containsExactlyElementsOf(sent);
  }
}
