package dev.lok.backend;

import java.time.Duration;

/// One way to reach a model. It makes one attempt; `Backend` adds what all ways share.
interface Transport {
  Reply send(Request request, Duration timeout, CallListener progress) throws InterruptedException;

  Readiness check() throws InterruptedException;
}
