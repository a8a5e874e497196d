"""Works the page as a user does: by roles and labels."""

from dataclasses import dataclass

from playwright.sync_api import expect

CURVE = "Flow (m³/h),Head (m),Efficiency (%)\n0,60,0\n10,57,50\n20,48,68\n30,33,55\n"


def figure(text):
    return float(text.replace("\u202f", "").replace("−", "-"))


@dataclass
class Site:
    page: object
    url: str
    client: object
    database: object
    console_errors: list

    def open(self, query=""):
        self.page.goto(f"{self.url}/{query}")

    def api(self, method, path, body=None, **options):
        answer = self.client.open(f"/api/v1{path}", method=method, json=body, **options)
        assert answer.status_code < 300, answer.text
        return answer.json

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def go(self, section):
        self.page.get_by_role("link", name=section).click()

    def field(self, label, within=None):
        scope = self.page.get_by_role("group", name=within, exact=True) if within else self.page
        return scope.get_by_role("textbox", name=label, exact=True)

    def choice(self, label, within=None):
        scope = self.page.get_by_role("group", name=within, exact=True) if within else self.page
        return scope.get_by_role("combobox", name=label, exact=True)

    def unfold(self, title):
        self.page.locator("summary", has_text=title).click()

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def table(self, name):
        return self.page.get_by_role("table", name=name, exact=True)

    def use_units(self, name):
        self.page.get_by_role("radio", name=name, exact=True).check()

    def save(self):
        self.press("Save")
        expect(self.region("Project").get_by_role("status")).to_have_text("Saved")

    def chart_is_drawn(self, name):
        image = self.page.get_by_role("img", name=name)
        expect(image).to_have_js_property("complete", True)
        assert image.evaluate("image => image.naturalWidth") > 300

    def hold_next(self, path):
        """The next request for `path` waits in the list that is returned, until it is continued."""
        held = []
        self.page.route(f"**/api/v1{path}", lambda route: route.fallback() if held else held.append(route))
        return held

    def forgive(self, status):
        """Chromium logs each refused request. There must be one of this status, which is then no fault."""
        self.page.evaluate("0")
        others = [line for line in self.console_errors if f"status of {status}" not in line]
        assert others != self.console_errors
        self.console_errors[:] = others
