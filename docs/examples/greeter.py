import curses


def main(window):
    colours = ["red", "green", "blue"]
    chosen = 0
    window.addstr(0, 0, "Name? ")
    curses.echo()
    name = window.getstr().decode("latin-1")
    curses.noecho()
    window.addstr(0, 6, name)
    while True:
        for row, colour in enumerate(colours):
            window.addstr(2 + row, 2, colour, curses.A_REVERSE if row == chosen else curses.A_NORMAL)
        window.addstr(6, 0, f"{name} likes {colours[chosen]}.")
        window.clrtoeol()
        key = window.getch()
        if key == curses.KEY_DOWN:
            chosen = (chosen + 1) % len(colours)
        elif key == ord("q"):
            return


curses.wrapper(main)
