"""Makes Tab follow the layout. Qt's own order is that in which widgets were made, and many are made late."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QFormLayout, QLayout, QLayoutItem, QSplitter, QWidget

Role = QFormLayout.ItemRole


class Dialog(QDialog):
    def showEvent(self, event: QShowEvent) -> None:
        if self.focusWidget() is None:
            tab(self, onward=True)
        super().showEvent(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        return tab(self, next)


def tab(window: QWidget, onward: bool) -> bool:
    """Moves the focus to the next control, or the one before."""
    ring, focused = list(_inside(window))[:: 1 if onward else -1], window.focusWidget()
    after = ring.index(focused) + 1 if focused in ring else 0
    for one in ring[after:] + ring[:after]:
        if one.focusPolicy() & Qt.FocusPolicy.TabFocus and one.isEnabled() and not one.focusProxy():
            one.setFocus(Qt.FocusReason.TabFocusReason if onward else Qt.FocusReason.BacktabFocusReason)
            # Or the style would draw no ring around it.
            window.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
            return True
    return False


def _inside(widget: QWidget) -> Iterator[QWidget]:
    placed = (
        [widget.widget(index) for index in range(widget.count())]
        if isinstance(widget, QSplitter)
        else list(_laid_out(widget.layout()))
    )
    others = widget.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    for child in dict.fromkeys([*placed, *others]):
        if child and not (child.isHidden() or child.isWindow()):
            yield child
            yield from _inside(child)


def _laid_out(layout: QLayout | None) -> Iterator[QWidget | None]:
    items: list[QLayoutItem | None] = []
    if isinstance(layout, QFormLayout):
        items = [layout.itemAt(row, role) for row in range(layout.rowCount()) for role in Role]
    elif layout is not None:
        items = [layout.itemAt(index) for index in range(layout.count())]
    for item in filter(None, items):
        yield item.widget()
        yield from _laid_out(item.layout())
