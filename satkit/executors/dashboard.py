"""A page of our own on the scheduler's dashboard, with the last thing that a client announced."""

import time
from typing import Any

TOPIC = "satkit"


def add_page(client: Any) -> str | None:
    """Gives its address, if the scheduler serves pages."""

    def serve(topic: str, dask_scheduler: Any) -> None:  # Local, so that Dask sends it by value.
        from tornado.web import RequestHandler

        class Page(RequestHandler):
            def get(self) -> None:
                events = dask_scheduler.get_events(topic)
                self.set_header("Content-Type", "text/plain; charset=utf-8")
                self.set_header("Refresh", "2")
                for when, event in events[-1:]:
                    self.write(f"{event['text']}\nreported {time.time() - when:.0f} s ago\n")

        if not hasattr(dask_scheduler, "satkit_page"):
            dask_scheduler.satkit_page = Page
            dask_scheduler.http_application.add_handlers(".*", [(f"/{topic}", Page)])

    client.run_on_scheduler(serve, TOPIC)
    link = client.dashboard_link
    return f"{link.rpartition('/')[0]}/{TOPIC}" if link else None
