"""A reviewer's hands on the screen for a question. They use the keyboard alone."""

from playwright.sync_api import expect

from tests.workflow.browser import DESKTOP

WIDE, TABLET = {"width": 1440, "height": 900}, {"width": 820, "height": 1100}


class Keys:
    def __init__(self, person):
        self.person, self.page = person, person.page

    @property
    def number(self):
        """Of the question on the screen, if there is one."""
        return "".join(self.page.locator("h1 .number").all_inner_texts())

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text):
        self.page.keyboard.type(text)

    def go_on(self, key):
        with self.page.expect_navigation():
            self.press(key)

    def sees_page(self, number, document):
        picture = self.page.get_by_role("img", name=f"Page {number} of {document}", exact=True)
        picture.evaluate("picture => picture.decode()")
        expect(picture).to_be_in_viewport(ratio=0.4)

    def read_what_is_cited(self):
        """The one page that the claim cites, which is on the screen unasked."""
        document, number = self.page.locator(".reader-citation > span").inner_text().rsplit(", p. ", 1)
        self.sees_page(number, document)
        return int(number), document

    def pictures(self, name):
        for size in (WIDE, TABLET):
            self.page.set_viewport_size(size)
            self.person.picture(f"{name}-{size['width']}")
            assert self.page.evaluate("document.documentElement.scrollWidth") <= size["width"]
        self.page.set_viewport_size(DESKTOP)
