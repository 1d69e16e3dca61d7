package dev.lok.backend.acp;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.CallListener;
import dev.lok.backend.call.ToolCall;
import dev.lok.backend.call.Usage;
import java.time.Duration;

/// The listener of a health check, whose progress nobody watches.
final class SilentListener implements CallListener {
  @Override
  public boolean starts() {
    return true;
  }

  @Override
  public void used(Usage attempt) {}

  @Override
  public void text(String more) {}

  @Override
  public void tool(ToolCall call) {}

  @Override
  public void retrying(CallFailure failure, Duration wait) {}

  @Override
  public void warning(String text) {}

  @Override
  public void detail(String line) {}
}
