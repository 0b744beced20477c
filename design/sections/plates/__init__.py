"""What every effective width method needs from an outline, whatever its code."""
