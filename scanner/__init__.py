"""Compounds, their trees and the chart parser."""
