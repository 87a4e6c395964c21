@echo off
rem Double-click to open the dashboard. The "py" launcher finds Python even when it is not on PATH.
title fieldrel
set "PYTHON="
py -3 -c "" >nul 2>&1 && set "PYTHON=py -3"
if not defined PYTHON python -c "" >nul 2>&1 && set "PYTHON=python"
if not defined PYTHON (
    echo fieldrel needs Python 3.11 or newer. Install it from python.org, then double-click this file again.
    pause
    exit /b 1
)
%PYTHON% "%~dp0run.py" %*
if errorlevel 1 pause
