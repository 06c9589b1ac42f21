"""The explorer for hosts that start a Streamlit script: `streamlit run streamlit_app.py`."""

import os
from pathlib import Path

import streamlit as st
from streamlit import config
from streamlit.config_option import ConfigOption

from explorer import server

# The workers are processes of their own, and must find a checkout that is not installed.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).resolve().parent), os.environ.get("PYTHONPATH")])
)
for name, value in server.OPTIONS.items():
    # A flag or a configuration file of the host's has the last word.
    if config.get_where_defined(name) == ConfigOption.DEFAULT_DEFINITION:
        config.set_option(name, value)

app = st.App(server.SCRIPT, **server.additions())
