import datetime
import warnings

from tailwise.widgets import Upload

PLAIN = "Date,Close\n2020-01-13,10\n2020-01-14,11\n2020-01-15,12\n"


def choose(upload, k, name, text):
    entry = {"name": name, "type": "text/csv", "size": len(text)}
    entry |= {"content": memoryview(text.encode()), "last_modified": datetime.datetime(2020, 1, 1)}
    upload._files[k].button.value = (entry,)
    return upload._message.value


def test_it_waits_for_both_files_and_keeps_namesakes_apart():
    seen = []
    upload = Upload(seen.append, files=2, caption="Two.")
    assert "Now choose file 2" in choose(upload, 0, "a.csv", PLAIN) and not seen
    assert "2 common dates" in choose(upload, 1, "a.csv", PLAIN.replace("-13", "-16"))
    assert seen[0].to_dict("list") == {"a": [11, 12], "a (2)": [11, 12]}


def test_a_setting_settles_an_ambiguous_file():
    seen = []
    upload = Upload(seen.append, caption="One.")
    message = choose(upload, 0, "a.csv", "Date,Close\n01/02/2020,10\n02/03/2020,11\n")
    assert "tailwise-wrong" in message and "dayfirst" in message
    upload._files[0].options["dayfirst"].value = True
    assert seen[0].index.month.tolist() == [2, 3]
    assert "tailwise-wrong" not in upload._message.value


def test_names_errors_and_warnings_are_shown_as_text():
    def analyse(prices):
        warnings.warn("<i>thin", stacklevel=1)
        raise ValueError(f"{prices.columns[0]} is too short")

    message = choose(Upload(analyse, caption="One."), 0, "<u>a.csv", PLAIN)
    assert "&lt;u&gt;a is too short" in message and "&lt;i&gt;thin" in message
    assert "<u>" not in message and "<i>" not in message
