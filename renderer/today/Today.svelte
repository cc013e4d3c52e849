<div class="screen"></div>
